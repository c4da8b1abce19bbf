#include "dense/dense.h"

#include "dense/pls.h"
#include "dense/tabu.h"
#include "dense/weighting.h"

/* Tabu search is the fastest on most graphs, but the penalties of PLS find sets hidden among vertices of high
 * degree, and edge weighting leaves the wide plateaus of graphs with much symmetry. */
static const Rotation LEAN = {2, {&TABU_METHOD, &PLS_METHOD}};
static const Rotation FULL = {3, {&TABU_METHOD, &PLS_METHOD, &WEIGHTING_METHOD}};

/* A move here costs in proportion to the vertices, and one of a sparse search to the degree. */
enum { MOST_VERTICES = 20000, MOST_VERTICES_PER_NEIGHBOUR = 50, ALWAYS_SUITED = 500 };

bool dense_suits(uint64_t vertices, ArcCount arcs) {
    if (vertices <= ALWAYS_SUITED) return true;
    return vertices <= MOST_VERTICES && arcs * MOST_VERTICES_PER_NEIGHBOUR >= vertices * vertices;
}

size_t dense_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)weighted;
    return rotation_bytes(&LEAN, vertices, arcs, threads);
}

Status dense_solve(Task *task) {
    const Graph *graph = task->graph;
    const bool can_weigh_edges = !graph->weights && graph->vertices <= WEIGHTING_MAX_VERTICES &&
                                 rotation_bytes(&FULL, graph->vertices, graph_arcs(graph),
                                                task->context->threads) <= memory_available(task->context);
    return rotation_solve(task, can_weigh_edges ? &FULL : &LEAN);
}
