#include "search/cutting.h"

#include "search/degree_queue.h"

size_t cut_bytes(Vertex vertices) {
    return degree_queue_bytes(vertices);
}

void cut_above_degree(const Graph *graph, Vertex degree, bool *cut) {
    for (Vertex v = 0; v < graph->vertices; v++) cut[v] |= graph_degree(graph, v) > degree;
}

static Status cut_from_queue(Context *context, const Graph *graph, Vertex count, bool is_relative,
                             Random *random, bool *cut) {
    Arena arena = arena_open(context);
    DegreeQueue queue;
    const Status status = degree_queue_open(&arena, graph, random, &queue);
    for (; status == STATUS_OK && count && !degree_queue_is_empty(&queue); count--) {
        const Vertex v = degree_queue_take_most(&queue);
        cut[v] = true;
        if (is_relative) degree_queue_detach(&queue, graph, v);
    }
    return arena_finish(&arena, status);
}

Status cut_highest(Context *context, const Graph *graph, Vertex count, Random *random, bool *cut) {
    return cut_from_queue(context, graph, count, false, random, cut);
}

Status cut_relative(Context *context, const Graph *graph, Vertex count, Random *random, bool *cut) {
    return cut_from_queue(context, graph, count, true, random, cut);
}
