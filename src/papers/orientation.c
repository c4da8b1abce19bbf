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

size_t width_meter_bytes(Vertex vertices, ArcCount arcs) {
    return chains_bytes(vertices, arcs) + graph_bytes(vertices, arcs / 2, false) + vertices * sizeof(Vertex) +
           matcher_bytes(2 * (size_t)vertices, arcs / 2, false);
}

Status width_meter_open(Context *context, const Graph *graph, WidthMeter *meter) {
    *meter = (WidthMeter){.graph = graph, .matcher = matcher_open(context)};
    Arena *arena = &meter->matcher.arena;
    meter->positions = ARENA_ARRAY(arena, Vertex, graph->vertices);
    meter->offsets = ARENA_ARRAY(arena, ArcCount, (size_t)graph->vertices + 1);
    meter->tails = ARENA_ARRAY(arena, Vertex, graph_arcs(graph) / 2 + 1);
    if (chains_suit(graph->vertices, graph_arcs(graph))) meter->chains = chains_open(arena, graph);
    return arena->status;
}

void width_meter_close(WidthMeter *meter) {
    matcher_close(&meter->matcher);
}

/* Each position is on the left as a head and on the right as a tail. Every matched edge joins two paths. */
static Status match(WidthMeter *meter, const Vertex *order, Effort *effort, Vertex *width) {
    const Graph *graph = meter->graph;
    Vertex *positions = meter->positions, *tails = meter->tails;
    for (Vertex i = 0; i < graph->vertices; i++) positions[order[i]] = i;
    ArcCount edges = 0;
    for (Vertex i = 0; i < graph->vertices; i++) {
        FOR_NEIGHBOURS (u, graph, order[i]) {
            const Vertex tail = tails[edges] = positions[u];
            edges += tail < i;
        }
        meter->offsets[i + 1] = edges;
    }
    effort_spend(effort, 4 * (Work)graph->vertices + edges / 2);
    const Bipartite network = {graph->vertices, graph->vertices, meter->offsets, tails, NULL, NULL};
    TRY(matcher_solve(&meter->matcher, &network, effort));
    *width = meter->matcher.is_maximum ? graph->vertices - (Vertex)meter->matcher.matched : 0;
    return STATUS_OK;
}

Status width_meter_measure(WidthMeter *meter, const Vertex *order, Effort *effort, Vertex *width) {
    if (!meter->chains.rows) return match(meter, order, effort, width);
    *width = chains_count(&meter->chains, order, effort);
    return STATUS_OK;
}

Status width_meter_read_set(WidthMeter *meter, const Vertex *order, Effort *effort, bool *set) {
    Vertex width;
    TRY(match(meter, order, effort, &width));
    for (Vertex i = 0; i < meter->graph->vertices; i++)
        set[order[i]] = meter->matcher.in_left[i] && meter->matcher.in_right[i];
    return STATUS_OK;
}
