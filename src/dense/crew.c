#include "dense/crew.h"

#include "base/parallel.h"

#include <string.h>

/* Rounds grow from the first length to the longest, so that short tasks too see every method. */
static const Work FIRST_ROUND = 1 << 12, LONGEST_ROUND = 1 << 23;

/* Starting a thread is worth it only for a round of this length. */
static const Work THREADED_ROUND = 1 << 17;

typedef struct {
    Scout scout;
    void *states[MOST_METHODS];
} Member;

typedef struct {
    Task *task;
    const Rota *rota;
    Arena arena;
    Board board;
    Member **members;
    unsigned size;
    uint64_t round;
} Crew;

size_t crew_bytes(const Rota *rota, Vertex vertices, ArcCount arcs, unsigned threads) {
    size_t member = bits_bytes(vertices) + KIB;
    for (size_t i = 0; i < rota->count; i++) member += rota->methods[i]->bytes(vertices, arcs);
    const size_t page_rounding = MIN(member / 8, 256 * KIB);
    return board_bytes(vertices, arcs) + threads * (member + page_rounding);
}

void scout_record(Scout *scout, const Bits *outside, Weight weight) {
    if (weight <= scout->best) return;
    scout->best = weight;
    memcpy(scout->outside, outside, scout->board->words * sizeof(Bits));
    if (weight >= scout->goal) effort_stop(&scout->effort, STOP_TARGET);
}

static Status hire(Crew *crew) {
    Task *task = crew->task;
    Member *member = LINE_ARRAY(&crew->arena, Member, 1);
    Bits *outside = LINE_ARRAY(&crew->arena, Bits, crew->board.words);
    TRY(crew->arena.status);
    for (Vertex v = 0; v < task->graph->vertices; v++) bits_put(outside, v, !task->set[v]);
    member->scout = (Scout){.board = &crew->board,
                            .parameters = parameters_or_default(task->parameters),
                            .random = random_seeded(random_next(&task->random)),
                            .goal = MIN(task->target, task->bound),
                            .outside = outside};
    for (size_t i = 0; i < crew->rota->count; i++)
        member->states[i] = crew->rota->methods[i]->open(&crew->arena, &member->scout);
    crew->members[crew->size++] = member;
    return crew->arena.status;
}

static Status run_member(void *state, size_t job, unsigned worker) {
    (void)worker;
    const Crew *crew = state;
    Member *member = crew->members[job];
    const size_t turn = (crew->round + job) % crew->rota->count;
    crew->rota->methods[turn]->run(member->states[turn], &member->scout);
    return STATUS_OK;
}

static void complete(Task *task) {
    task->weight += graph_complete_set(task->graph, task->set);
    effort_spend(task->effort, task->graph->vertices + graph_arcs(task->graph) / 16);
}

static Status run_round(Crew *crew, Work length) {
    Task *task = crew->task;
    const Effort whole = effort_slice(task->effort, length * crew->size);
    for (unsigned i = 0; i < crew->size; i++) {
        crew->members[i]->scout.effort = effort_slice(&whole, whole.work_limit / crew->size + 1);
        crew->members[i]->scout.best = task->weight;
    }
    TRY(parallel_for(task->context, crew->size, run_member, crew));
    const Scout *winner = &crew->members[0]->scout;
    for (unsigned i = 0; i < crew->size; i++) {
        const Scout *scout = &crew->members[i]->scout;
        effort_absorb(task->effort, &scout->effort);
        if (scout->best > winner->best) winner = scout;
    }
    if (winner->best > task->weight) {
        for (Vertex v = 0; v < task->graph->vertices; v++) task->set[v] = !bits_has(winner->outside, v);
        task->weight = winner->best;
        complete(task);
    }
    return task_report(task);
}

/* The work without a gain after which an unlimited run ends. */
static Work patience(const Graph *graph, Work work_to_best) {
    const Work vertices = MIN(graph->vertices, 1000);
    return MAX(vertices * vertices * vertices, work_to_best);
}

static Status run_rounds(Crew *crew) {
    Task *task = crew->task;
    Effort *effort = task->effort;
    const Work start = effort->work;
    Work length = FIRST_ROUND, last_gain = start;
    for (; !task_is_done(task) && effort_check(effort); crew->round++) {
        if (!effort_is_limited(effort) && effort->work - last_gain > patience(task->graph, last_gain - start))
            break;
        while (length >= THREADED_ROUND && crew->size < task->context->threads) TRY(hire(crew));
        const Weight before = task->weight;
        TRY(run_round(crew, length));
        if (task->weight > before) last_gain = effort->work;
        if ((crew->round + 1) % crew->rota->count == 0) length = MIN(length + length / 2, LONGEST_ROUND);
    }
    return STATUS_OK;
}

static Status run_crew(Crew *crew) {
    Task *task = crew->task;
    crew->board = board_open(&crew->arena, task->graph);
    crew->members = ARENA_ARRAY(&crew->arena, Member *, task->context->threads);
    TRY(crew->arena.status);
    TRY(hire(crew));
    effort_spend(task->effort, graph_arcs(task->graph));
    complete(task);
    TRY(task_report(task));
    return run_rounds(crew);
}

Status crew_solve(Task *task, const Rota *rota) {
    if (graph_arcs(task->graph) == 0 || task_is_done(task) || !effort_check(task->effort)) {
        complete(task);
        return task_report(task);
    }
    Crew crew = {.task = task, .rota = rota, .arena = arena_open(task->context)};
    return arena_finish(&crew.arena, run_crew(&crew));
}
