#include "dense/lockstep.h"

#include "base/parallel.h"
#include "bound/bound.h"

#include <assert.h>
#include <string.h>

static const struct {
    Work first_round, longest_round; /* rounds grow, so that short tasks too see every method */
    Work threaded_round;             /* a shorter one does not pay for starting a thread */
    Work bound_parts;    /* an attempt at the bound gets one of so many parts of the work so far */
    Work bound_interval; /* it starts from nothing, so the next waits for so many times the work */
} TUNING = {.first_round = 1 << 12,
            .longest_round = 1 << 23,
            .threaded_round = 1 << 17,
            .bound_parts = 32,
            .bound_interval = 8};

typedef struct {
    Searcher searcher;
    void *states[MOST_METHODS];
} DenseThread;

typedef struct {
    Task *task;
    const Lockstep *lockstep;
    Arena arena;
    DenseGraph dense;
    DenseThread **threads;
    unsigned size;
    uint64_t round;
} DenseRun;

size_t lockstep_bytes(const Lockstep *lockstep, Vertex vertices, ArcCount arcs, unsigned threads) {
    size_t thread = bits_bytes(vertices) + KIB;
    for (size_t i = 0; i < lockstep->count; i++) thread += lockstep->methods[i]->bytes(vertices, arcs);
    const size_t page_rounding = MIN(thread / 8, 256 * KIB);
    return dense_graph_bytes(vertices, arcs) + threads * (thread + page_rounding);
}

void searcher_record(Searcher *searcher, const Bits *outside, Weight weight) {
    if (weight <= searcher->best) return;
    searcher->best = weight;
    memcpy(searcher->outside, outside, searcher->dense->words * sizeof(Bits));
    if (weight >= searcher->goal) effort_stop(&searcher->effort, STOP_TARGET);
}

static Status add_thread(DenseRun *run) {
    Task *task = run->task;
    DenseThread *thread = LINE_ARRAY(&run->arena, DenseThread, 1);
    Bits *outside = LINE_ARRAY(&run->arena, Bits, run->dense.words);
    TRY(run->arena.status);
    for (Vertex v = 0; v < task->graph->vertices; v++) bits_put(outside, v, !task->set[v]);
    thread->searcher = (Searcher){.dense = &run->dense,
                                  .shared = run->lockstep->shared,
                                  .parameters = parameters_or_default(task->parameters),
                                  .random = random_seeded(random_next(&task->random)),
                                  .goal = MIN(task->target, task->bound),
                                  .outside = outside};
    for (size_t i = 0; i < run->lockstep->count; i++)
        thread->states[i] = run->lockstep->methods[i]->open(&run->arena, &thread->searcher);
    run->threads[run->size++] = thread;
    return run->arena.status;
}

static Status run_thread(void *state, size_t job, unsigned worker) {
    (void)worker;
    const DenseRun *run = state;
    DenseThread *thread = run->threads[job];
    const size_t turn = (run->round + job) % run->lockstep->count;
    run->lockstep->methods[turn]->run(thread->states[turn], &thread->searcher);
    return STATUS_OK;
}

static void complete(Task *task) {
    task->weight += graph_complete_set(task->graph, task->set);
    effort_spend(task->effort, task->graph->vertices + graph_arcs(task->graph) / 16);
}

static Status run_round(DenseRun *run, Work length) {
    Task *task = run->task;
    const Effort whole = effort_slice(task->effort, length * run->size);
    for (unsigned i = 0; i < run->size; i++) {
        run->threads[i]->searcher.effort = effort_slice(&whole, whole.work_limit / run->size + 1);
        run->threads[i]->searcher.best = task->weight;
    }
    TRY(parallel_for(task->context, run->size, run_thread, run));
    const Searcher *winner = &run->threads[0]->searcher;
    for (unsigned i = 0; i < run->size; i++) {
        const Searcher *searcher = &run->threads[i]->searcher;
        effort_absorb(task->effort, &searcher->effort);
        if (searcher->best > winner->best) winner = searcher;
    }
    if (winner->best > task->weight) {
        for (Vertex v = 0; v < task->graph->vertices; v++) task->set[v] = !bits_has(winner->outside, v);
        task->weight = winner->best;
        assert(task->weight == graph_set_weight(task->graph, task->set) && task->weight <= task->bound);
        complete(task);
    }
    return task_report(task);
}

/* The work without a gain after which an unlimited run ends. */
static Work patience(const Graph *graph, Work work_to_best) {
    const Work vertices = MIN(graph->vertices, 1000);
    return MAX(vertices * vertices * vertices, work_to_best);
}

static Status seek_bound(Task *task, Work work) {
    Effort *const whole = task->effort;
    Effort slice = effort_slice(whole, work);
    task->effort = &slice;
    const Status status = tighten_bound(task);
    task->effort = whole;
    effort_absorb(whole, &slice);
    return status;
}

static Status run_rounds(DenseRun *run) {
    Task *task = run->task;
    Effort *effort = task->effort;
    const Work start = effort->work;
    Work length = TUNING.first_round, last_gain = start;
    Work next_bound =
        run->lockstep->seeks_bound ? TUNING.bound_parts * graph_arcs(task->graph) : UNLIMITED_WORK;
    for (; !task_is_done(task) && effort_check(effort); run->round++) {
        if (!effort_is_limited(effort) && effort->work - last_gain > patience(task->graph, last_gain - start))
            break;
        while (length >= TUNING.threaded_round && run->size < task->context->threads) TRY(add_thread(run));
        const Weight before = task->weight;
        TRY(run_round(run, length));
        if (task->weight > before) last_gain = effort->work;
        if (effort->work - start >= next_bound) {
            TRY(seek_bound(task, (effort->work - start) / TUNING.bound_parts));
            next_bound = TUNING.bound_interval * (effort->work - start);
        }
        if ((run->round + 1) % run->lockstep->count == 0)
            length = MIN(length + length / 2, TUNING.longest_round);
    }
    return STATUS_OK;
}

static Status start_rounds(DenseRun *run) {
    Task *task = run->task;
    run->dense = dense_graph_open(&run->arena, task->graph);
    run->threads = ARENA_ARRAY(&run->arena, DenseThread *, task->context->threads);
    TRY(run->arena.status);
    TRY(add_thread(run));
    effort_spend(task->effort, graph_arcs(task->graph));
    complete(task);
    TRY(task_report(task));
    return run_rounds(run);
}

Status lockstep_solve(Task *task, const Lockstep *lockstep) {
    if (graph_arcs(task->graph) == 0 || task_is_done(task) || !effort_check(task->effort)) {
        complete(task);
        return task_report(task);
    }
    DenseRun run = {.task = task, .lockstep = lockstep, .arena = arena_open(task->context)};
    return arena_finish(&run.arena, start_rounds(&run));
}
