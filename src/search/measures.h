/* Figures about a graph by which the searches size their memory, and share out and order their work. */
#pragma once

#include "graph/graph.h"

/* Vertices and arcs together. So much work is called a pass. */
static inline Work graph_extent(const Graph *graph) {
    return graph->vertices + graph_arcs(graph);
}

/* What an array of one bool for each vertex takes from a budget. */
static inline size_t set_bytes(Vertex vertices) {
    return vertices * sizeof(bool) + 8 * KIB;
}

Vertex max_degree(const Graph *graph);

/* Writes `vertices`, or if that is NULL the first `count` ids, to `sorted` by rising degree. Equals keep
 * their order, and all degrees above 254 count as equal. */
void order_by_degree(const Graph *graph, const Vertex *vertices, Vertex count, Vertex *sorted);
