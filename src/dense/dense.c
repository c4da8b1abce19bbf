#include "dense/dense.h"

#include "dense/pls.h"
#include "dense/tabu.h"
#include "dense/ulsa.h"
#include "dense/weighting.h"

static const struct {
    /* A move here costs a word for each 64 vertices, and one of a sparse search an entry for each neighbour.
     */
    uint64_t always_suited, most_vertices, most_vertices_per_neighbour;

    /* Finding a partition takes a few hundred passes over the graph, so only a longer run looks for one. */
    Work partition_passes;
    Weight tight_parts; /* it is tight if it has at most one more clique for so many vertices of the set */
} TUNING = {.always_suited = 500,
            .most_vertices = 20000,
            .most_vertices_per_neighbour = WORD_BITS,
            .partition_passes = 1500,
            .tight_parts = 8};

/* Tabu search is the fastest on most graphs, but the penalties of PLS find sets hidden among vertices of high
 * degree, and edge weighting leaves the wide plateaus of graphs with much symmetry. */
static const Lockstep LEAN = {.count = 2, .methods = {&TABU_METHOD, &PLS_METHOD}};
static const Lockstep FULL = {.count = 3, .methods = {&TABU_METHOD, &PLS_METHOD, &WEIGHTING_METHOD}};

/* Where a partition is tight, choosing among its cliques is several times as fast as any of those. */
static const Lockstep TIGHT = {.count = 4,
                               .methods = {&ULSA_METHOD, &ULSA_METHOD, &ULSA_METHOD, &WEIGHTING_METHOD}};

bool dense_suits(uint64_t vertices, ArcCount arcs) {
    if (vertices <= TUNING.always_suited) return true;
    return vertices <= TUNING.most_vertices &&
           arcs * TUNING.most_vertices_per_neighbour >= vertices * vertices;
}

size_t dense_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)weighted;
    return lockstep_bytes(&LEAN, vertices, arcs, threads);
}

static bool fits(const Task *task, const Lockstep *lockstep, size_t other_bytes) {
    const Graph *graph = task->graph;
    return lockstep_bytes(lockstep, graph->vertices, graph_arcs(graph), task->context->threads) +
               other_bytes <=
           memory_available(task->context);
}

static Status solve_plainly(Task *task) {
    const Graph *graph = task->graph;
    const bool can_weigh_edges =
        !graph->weights && graph->vertices <= WEIGHTING_MAX_VERTICES && fits(task, &FULL, 0);
    return lockstep_solve(task, can_weigh_edges ? &FULL : &LEAN);
}

static Status solve_by_partition(Task *task, Arena *arena) {
    const Weight goal = MIN(task->weight + task->weight / TUNING.tight_parts, ULSA_MAX_CLIQUES);
    ChoiceMatrix matrix;
    TRY(clique_partition_find(arena, task->graph, NULL, goal, task->effort, &matrix.partition));
    task->bound = MIN(task->bound, matrix.partition.count);
    if (matrix.partition.count > goal) return solve_plainly(task);
    TRY(choice_matrix_build(arena, task->graph, &matrix));
    Lockstep lockstep = TIGHT;
    lockstep.shared = &matrix;
    return lockstep_solve(task, &lockstep);
}

Status dense_solve(Task *task) {
    const Graph *graph = task->graph;
    if (graph->weights || graph->vertices > ULSA_MAX_VERTICES || !task->weight ||
        effort_remaining(task->effort) / TUNING.partition_passes < graph->vertices + graph_arcs(graph) ||
        !fits(task, &TIGHT, clique_partition_bytes(graph->vertices) + choice_matrix_bytes(graph->vertices)))
        return solve_plainly(task);
    Arena arena = arena_open(task->context);
    return arena_finish(&arena, solve_by_partition(task, &arena));
}
