/* A simple undirected graph in memory. Its vertex sets are arrays of bool. */
#pragma once

#include "base/memory.h"

/* Symmetric, with ascending lists and no loops or duplicates. */
typedef struct {
    Arena arena;
    Vertex vertices;
    ArcCount *offsets; /* vertices + 1 of them */
    Vertex *neighbours;
    Weight *weights; /* NULL if every weight is 1; they sum to at most MAX_TOTAL_WEIGHT */
} Graph;

static inline ArcCount graph_arcs(const Graph *graph) {
    return graph->offsets[graph->vertices];
}

/* Vertices and arcs together. So much work is called a pass. */
static inline Work graph_extent(const Graph *graph) {
    return graph->vertices + graph_arcs(graph);
}

static inline Vertex graph_degree(const Graph *graph, Vertex v) {
    return (Vertex)(graph->offsets[v + 1] - graph->offsets[v]);
}

static inline const Vertex *graph_list(const Graph *graph, Vertex v) {
    return graph->neighbours + graph->offsets[v];
}

static inline Weight graph_weight(const Graph *graph, Vertex v) {
    return graph->weights ? graph->weights[v] : 1;
}

/* Declares `u` and runs the next statement with it set to each neighbour of v. */
#define FOR_NEIGHBOURS(u, graph, v)                                                                          \
    for (Vertex u, *u##_at = (graph)->neighbours + (graph)->offsets[v],                                      \
                   *const u##_end = (graph)->neighbours + (graph)->offsets[(v) + 1];                         \
         u##_at < u##_end && ((u) = *u##_at, true); u##_at++)

size_t graph_bytes(Vertex vertices, ArcCount arcs, bool weighted);

/* What an array of one bool for each vertex takes from a budget. */
static inline size_t set_bytes(Vertex vertices) {
    return vertices * sizeof(bool) + 8 * KIB;
}

/* Zeroed arrays for the caller to fill. */
Status graph_allocate(Context *context, Vertex vertices, ArcCount arcs, bool weighted, Graph *graph);

/* Harmless on a zeroed or released graph. */
void graph_release(Graph *graph);

bool graph_adjacent(const Graph *graph, Vertex u, Vertex v);

Vertex graph_max_degree(const Graph *graph);

/* Whether the end of a random arc has well over the mean degree, as in web and social graphs. */
bool graph_has_uneven_degrees(const Graph *graph);

/* Writes `vertices`, or if that is NULL the first `count` ids, to `sorted` by rising degree. Equals keep
 * their order, and all degrees above 254 count as equal. */
void graph_order_by_degree(const Graph *graph, const Vertex *vertices, Vertex count, Vertex *sorted);

/* The subgraph on `members`, which ascend; its vertex i is members[i]. `local` is working space for one
 * entry per vertex of `graph`, zero before and after, so a call costs only what it extracts. */
Status graph_induce(Context *context, const Graph *graph, const Vertex *members, Vertex count, Vertex *local,
                    Graph *subgraph);

/* Of all vertices if `set` is NULL. */
Weight graph_set_weight(const Graph *graph, const bool *set);

/* Adds free vertices to an independent set until it is maximal, and returns the weight added. */
Weight graph_complete_set(const Graph *graph, bool *set);
