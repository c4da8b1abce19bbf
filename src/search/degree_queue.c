#include "search/degree_queue.h"

size_t degree_queue_bytes(Vertex vertices) {
    return 4 * sizeof(Vertex) * vertices + 20 * KIB;
}

Status degree_queue_open(Arena *arena, const Graph *graph, Random *random, DegreeQueue *queue) {
    const Vertex vertices = graph->vertices;
    const Vertex most = graph_max_degree(graph);
    *queue = (DegreeQueue){.order = ARENA_ARRAY(arena, Vertex, vertices),
                           .back = vertices,
                           .position = ARENA_ARRAY(arena, Vertex, vertices),
                           .degree = ARENA_ARRAY(arena, Vertex, vertices),
                           .starts = ARENA_ARRAY(arena, Vertex, (size_t)most + 1)};
    TRY(arena->status);

    Vertex *const starts = queue->starts;
    for (Vertex v = 0; v < vertices; v++) starts[queue->degree[v] = graph_degree(graph, v)]++;
    for (Vertex degree = 1; degree <= most; degree++) starts[degree] += starts[degree - 1];
    for (Vertex v = 0; v < vertices; v++) queue->order[--starts[queue->degree[v]]] = v;
    for (Vertex degree = 0; degree <= most; degree++) {
        const Vertex end = degree < most ? starts[degree + 1] : vertices;
        random_shuffle(random, queue->order + starts[degree], end - starts[degree]);
    }
    for (Vertex i = 0; i < vertices; i++) queue->position[queue->order[i]] = i;
    return STATUS_OK;
}

/* A vertex changes places with the first of its degree, which makes it the last of the degree below. */
void degree_queue_detach(DegreeQueue *queue, const Graph *graph, Vertex v) {
    FOR_NEIGHBOURS (u, graph, v) {
        const Vertex at = queue->position[u];
        if (at < queue->front || at >= queue->back) continue;
        Vertex *start = &queue->starts[queue->degree[u]--];
        const Vertex first = MAX(*start, queue->front), other = queue->order[first];
        queue->order[queue->position[other] = at] = other;
        queue->order[queue->position[u] = first] = u;
        *start = first + 1;
    }
}
