#include "sat/cover_search.h"

#include "base/parallel.h"

#include <assert.h>

static const struct {
    Work round;
    Work flipping_parts; /* on one thread it gets one of so many, since it succeeds soon or not at all */
} TUNING = {.round = 1 << 22, .flipping_parts = 4};

typedef struct {
    CoverSearch *search;
    Effort efforts[2];
    SatAnswer answer;    /* the learner's */
    const bool *flipped; /* the flipper's model */
} SatRound;

static Status open_solvers(Task *task, const bool *is_settled, CoverSearch *search) {
    const Graph *graph = task->graph;
    const size_t extent = graph->vertices + graph_arcs(graph);
    const size_t bytes =
        clique_partition_bytes(graph->vertices) + encoding_bytes(graph->vertices, graph_arcs(graph));
    if (extent > MAX_ENCODED_EXTENT || bytes > memory_available(task->context)) return STATUS_OK;
    for (Vertex v = 0; is_settled && v < graph->vertices; v++)
        search->settled_weight += is_settled[v] && task->set[v];
    const Weight goal = task->bound - search->settled_weight;
    TRY(clique_partition_find(&search->arena, graph, is_settled, goal, task->effort, &search->partition));
    if (search->partition.count > goal) return STATUS_OK;
    task->bound = search->settled_weight + search->partition.count;
    TRY(encode_partition(&search->arena, graph, &search->partition, &search->formula, &search->literals));
    effort_spend(task->effort, 4 * extent);
    if (learner_bytes(&search->formula) + flipper_bytes(&search->formula) >
        memory_available(task->context) / 2)
        return STATUS_OK;
    search->learner = learner_open(&search->arena, &search->formula);
    search->flipper = flipper_open(&search->arena, &search->formula, random_next(&task->random));
    return search->arena.status;
}

Status cover_search_open(Task *task, const bool *is_settled, CoverSearch *search) {
    *search = (CoverSearch){.arena = arena_open(task->context)};
    TRY(open_solvers(task, is_settled, search));
    if (!cover_search_is_open(search)) cover_search_close(search);
    return STATUS_OK;
}

void cover_search_close(CoverSearch *search) {
    arena_close(&search->arena);
    *search = (CoverSearch){0};
}

static Status run_solver(void *state, size_t job, unsigned worker) {
    (void)worker;
    SatRound *round = state;
    Effort effort = round->efforts[job]; /* away from the other thread's cache lines */
    if (job == 0)
        round->answer = learner_search(round->search->learner, &effort);
    else
        round->flipped = flipper_search(round->search->flipper, &effort);
    round->efforts[job] = effort;
    return STATUS_OK;
}

static void adopt_model(const CoverSearch *search, const bool *model, Task *task) {
    const CliquePartition *partition = &search->partition;
    for (Vertex clique = 0; clique < partition->count; clique++) {
        bool is_taken = false;
        for (Vertex i = partition->starts[clique]; i < partition->starts[clique + 1]; i++) {
            const Vertex v = partition->members[i];
            task->set[v] = !is_taken && literal_holds(model, search->literals[v]);
            is_taken |= task->set[v];
        }
        assert(is_taken);
    }
    task->weight = search->settled_weight + partition->count;
}

Status cover_search_resume(CoverSearch *search, Task *task) {
    const Weight tight = search->settled_weight + search->partition.count;
    const Work flipping_parts = task->context->threads > 1 ? 2 : TUNING.flipping_parts;
    while (task->bound == tight && !task_is_done(task) && effort_check(task->effort)) {
        const Work work = effort_slice(task->effort, TUNING.round).work_limit,
                   flipping = work / flipping_parts;
        SatRound round = {
            .search = search,
            .efforts = {effort_slice(task->effort, work - flipping), effort_slice(task->effort, flipping)}};
        TRY(parallel_for(task->context, COUNT_OF(round.efforts), run_solver, &round));
        for (size_t i = 0; i < COUNT_OF(round.efforts); i++) effort_absorb(task->effort, &round.efforts[i]);
        const bool *model = round.answer == SAT_SATISFIABLE ? learner_model(search->learner) : round.flipped;
        if (model) adopt_model(search, model, task);
        if (round.answer == SAT_UNSATISFIABLE) task->bound--;
        assert(task->weight <= task->bound);
        TRY(task_report(task));
    }
    if (task->bound < tight || task_is_done(task)) cover_search_close(search);
    return STATUS_OK;
}
