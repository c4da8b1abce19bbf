#include "papers/orientation.h"

#include <string.h>

void orientation_cross(const Vertex *head, const Vertex *tail, Vertex vertices, Vertex point, bool *taken,
                       Vertex *child) {
    for (Vertex i = 0; i < point; i++) taken[child[i] = head[i]] = true;
    for (Vertex i = 0; i < vertices; i++) {
        if (!taken[tail[i]]) child[point++] = tail[i];
        taken[tail[i]] = false;
    }
}

void orientation_mutate(const Vertex *parent, Vertex vertices, Vertex point, Vertex *child) {
    child[0] = parent[point];
    memcpy(child + 1, parent, point * sizeof *child);
    memcpy(child + point + 1, parent + point + 1, (vertices - point - 1) * sizeof *child);
}

size_t gauge_bytes(Vertex vertices, ArcCount arcs) {
    return graph_bytes(vertices, arcs / 2, false) + vertices * sizeof(Vertex) +
           matcher_bytes(2 * (size_t)vertices, arcs / 2, false);
}

Status gauge_open(Context *context, const Graph *graph, Gauge *gauge) {
    *gauge = (Gauge){.graph = graph, .matcher = matcher_open(context)};
    Arena *arena = &gauge->matcher.arena;
    gauge->numbers = ARENA_ARRAY(arena, Vertex, graph->vertices);
    gauge->offsets = ARENA_ARRAY(arena, ArcCount, (size_t)graph->vertices + 1);
    gauge->heads = ARENA_ARRAY(arena, Vertex, graph_arcs(graph) / 2 + 1);
    return arena->status;
}

void gauge_close(Gauge *gauge) {
    matcher_close(&gauge->matcher);
}

/* Each vertex is on the left as a tail and on the right as a head, and every matched edge joins two paths.
 * Both sides are numbered from the order's end, so that the tails with least choice are matched first. */
Status gauge_width(Gauge *gauge, const Vertex *order, Effort *effort, Vertex *width) {
    const Graph *graph = gauge->graph;
    const Vertex last = graph->vertices - 1;
    Vertex *numbers = gauge->numbers, *heads = gauge->heads;
    for (Vertex i = 0; i < graph->vertices; i++) numbers[order[last - i]] = i;
    ArcCount edges = 0;
    for (Vertex i = 0; i < graph->vertices; i++) {
        FOR_NEIGHBOURS (u, graph, order[last - i]) {
            const Vertex head = heads[edges] = numbers[u];
            edges += head < i;
        }
        gauge->offsets[i + 1] = edges;
    }
    effort_spend(effort, 4 * (Work)graph->vertices + edges / 2);
    const Bipartite network = {graph->vertices, graph->vertices, gauge->offsets, heads, NULL, NULL};
    TRY(matcher_solve(&gauge->matcher, &network, effort));
    *width = gauge->matcher.is_maximum ? graph->vertices - (Vertex)gauge->matcher.matched : 0;
    return STATUS_OK;
}

void gauge_read_set(const Gauge *gauge, bool *set) {
    for (Vertex v = 0; v < gauge->graph->vertices; v++)
        set[v] = gauge->matcher.in_left[gauge->numbers[v]] && gauge->matcher.in_right[gauge->numbers[v]];
}
