#include "search/measures.h"

enum { DEGREE_CLASSES = 256 };

Vertex max_degree(const Graph *graph) {
    Vertex most = 0;
    for (Vertex v = 0; v < graph->vertices; v++) most = MAX(most, graph_degree(graph, v));
    return most;
}

static Vertex degree_class(const Graph *graph, Vertex v) {
    return MIN(graph_degree(graph, v), DEGREE_CLASSES - 1);
}

void order_by_degree(const Graph *graph, const Vertex *vertices, Vertex count, Vertex *sorted) {
    Vertex starts[DEGREE_CLASSES + 1] = {0};
    for (Vertex i = 0; i < count; i++) starts[degree_class(graph, vertices ? vertices[i] : i) + 1]++;
    for (unsigned i = 0; i < DEGREE_CLASSES; i++) starts[i + 1] += starts[i];
    for (Vertex i = 0; i < count; i++) {
        const Vertex v = vertices ? vertices[i] : i;
        sorted[starts[degree_class(graph, v)]++] = v;
    }
}
