/* Two independent sets induce a bipartite graph on their difference, whose best set one matching finds. */
#include "solve/solve.h"

#include "external/cluster_groups.h"
#include "external/windows.h"
#include "graph/matching.h"
#include "scan/weights.h"
#include "solve/strategy.h"

#include <math.h>
#include <string.h>

/* A round is idle if all the rounds so far have gained IDLE_RATIO times as much. */
enum { MOST_ROUNDS = 16, IDLE_RATIO = 50 };

static size_t two_sides_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)threads;
    return merge_bytes(vertices, arcs, weighted) + vertices * sizeof(bool) + 8 * KIB;
}

/* A Solver for graphs whose two sides are the task's set and the rest. */
static Status solve_two_sides(Task *task) {
    const Graph *graph = task->graph;
    Arena arena = arena_open(task->context);
    bool *rest = ARENA_ARRAY(&arena, bool, graph->vertices);
    TRY(arena.status);
    for (Vertex v = 0; v < graph->vertices; v++) rest[v] = !task->set[v];
    Matcher matcher = matcher_open(task->context);
    Weight gain = 0;
    const Status status = merge_sets(&matcher, graph, task->set, rest, TIES_KEEP, task->effort, &gain);
    matcher_close(&matcher);
    task->weight += gain;
    return arena_finish(&arena, status);
}

static const SubgraphSolver TWO_SIDES = {solve_two_sides, two_sides_bytes, NULL};

/* Optimal if the difference fits. If not, windows and groups of it take turns while they gain. */
static Status merge_into(StoredTask *task, const Bits *other) {
    TRY(stored_recount(task));
    const Weight first = task->weight;
    for (unsigned round = 0, idle = 0; round < MOST_ROUNDS && idle < 2 && stored_is_running(task); round++) {
        for (size_t word = 0; word < bits_words(stored_vertices(task)); word++)
            task->alive[word] = task->set[word] ^ other[word];
        Census census;
        TRY(census_take(task->pool, task->alive, &census));
        if (live_part_bytes(task, &TWO_SIDES, census.vertices, census.arcs) <=
            memory_available(task->context))
            return solve_live_part(task, &TWO_SIDES, &census, UNLIMITED_WORK);
        const Weight before = task->weight;
        TRY(round % 2 ? improve_groups(task, &TWO_SIDES, INFINITY)
                      : improve_windows(task, &TWO_SIDES, UNLIMITED_WORK));
        idle = task->weight - before > (task->weight - first) / IDLE_RATIO ? 0 : idle + 1;
    }
    return STATUS_OK;
}

static Status combine_independent(Context *context, const Store *store, const SolveSettings *settings,
                                  Bits *set, const Bits *other) {
    Effort effort = effort_start(context->monitor, UNLIMITED_WORK, settings->deadline);
    Incumbent incumbent = incumbent_start(context->monitor, MAX_TOTAL_WEIGHT);
    const Embedding whole = {.incumbent = &incumbent};
    ScannerPool pool;
    TRY(scanner_pool_open(context, store, &pool));
    StoredTask task;
    Status status = stored_open(&pool, settings->weighted, &effort, &whole, set, &task);
    status = stored_close(&task, status == STATUS_OK ? merge_into(&task, other) : status);
    scanner_pool_close(&pool);
    if (status == STATUS_OK && effort.stop == STOP_TIME_LIMIT)
        monitor_notice(
            context->monitor,
            "the time limit ended the combining of two sets, which may leave out some of their gains");
    return status;
}

/* Puts the better set in `set` and the other in `spare`, then merges. Cliques do not merge. */
static Status combine(Context *context, const Store *store, const SolveSettings *settings, Bits *set,
                      const Bits *other, Bits *spare) {
    const Vertex vertices = store->header.vertices;
    Weight own, others;
    TRY(set_weight(context, store, settings->weighted, set, &own));
    TRY(set_weight(context, store, settings->weighted, other, &others));
    const bool is_cover = settings->problem == PROBLEM_VERTEX_COVER,
               other_is_better = is_cover ? others < own : others > own;
    memcpy(spare, other_is_better ? set : other, bits_bytes(vertices));
    if (other_is_better) memcpy(set, other, bits_bytes(vertices));
    if (settings->problem == PROBLEM_CLIQUE) return STATUS_OK;
    if (is_cover) bits_complement(set, vertices);
    if (is_cover) bits_complement(spare, vertices);
    const Status status = combine_independent(context, store, settings, set, spare);
    if (is_cover) bits_complement(set, vertices);
    return status;
}

Status solve_combine(Context *context, const Store *store, const SolveSettings *settings, Bits *set,
                     const Bits *other) {
    monitor_phase(context->monitor, "combining sets", 0);
    const unsigned threads = context->threads;
    context->threads = streaming_threads(context, store->header.vertices);
    Arena arena = arena_open(context);
    Bits *spare = bits_allocate(&arena, store->header.vertices);
    const Status status = spare ? combine(context, store, settings, set, other, spare) : arena.status;
    context->threads = threads;
    return arena_finish(&arena, status);
}
