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
    return chains_bytes(vertices, arcs) + graph_bytes(vertices, arcs / 2, false) + vertices * sizeof(Vertex) +
           matcher_bytes(2 * (size_t)vertices, arcs / 2, false);
}

Status gauge_open(Context *context, const Graph *graph, Gauge *gauge) {
    *gauge = (Gauge){.graph = graph, .matcher = matcher_open(context)};
    Arena *arena = &gauge->matcher.arena;
    gauge->positions = ARENA_ARRAY(arena, Vertex, graph->vertices);
    gauge->offsets = ARENA_ARRAY(arena, ArcCount, (size_t)graph->vertices + 1);
    gauge->tails = ARENA_ARRAY(arena, Vertex, graph_arcs(graph) / 2 + 1);
    if (chains_suit(graph->vertices, graph_arcs(graph))) gauge->chains = chains_open(arena, graph);
    return arena->status;
}

void gauge_close(Gauge *gauge) {
    matcher_close(&gauge->matcher);
}

/* Each position is on the left as a head and on the right as a tail. Every matched edge joins two paths. */
static Status match(Gauge *gauge, const Vertex *order, Effort *effort, Vertex *width) {
    const Graph *graph = gauge->graph;
    Vertex *positions = gauge->positions, *tails = gauge->tails;
    for (Vertex i = 0; i < graph->vertices; i++) positions[order[i]] = i;
    ArcCount edges = 0;
    for (Vertex i = 0; i < graph->vertices; i++) {
        FOR_NEIGHBOURS (u, graph, order[i]) {
            const Vertex tail = tails[edges] = positions[u];
            edges += tail < i;
        }
        gauge->offsets[i + 1] = edges;
    }
    effort_spend(effort, 4 * (Work)graph->vertices + edges / 2);
    const Bipartite network = {graph->vertices, graph->vertices, gauge->offsets, tails, NULL, NULL};
    TRY(matcher_solve(&gauge->matcher, &network, effort));
    *width = gauge->matcher.is_maximum ? graph->vertices - (Vertex)gauge->matcher.matched : 0;
    return STATUS_OK;
}

Status gauge_width(Gauge *gauge, const Vertex *order, Effort *effort, Vertex *width) {
    if (!gauge->chains.rows) return match(gauge, order, effort, width);
    *width = chains_count(&gauge->chains, order, effort);
    return STATUS_OK;
}

Status gauge_read_set(Gauge *gauge, const Vertex *order, Effort *effort, bool *set) {
    Vertex width;
    TRY(match(gauge, order, effort, &width));
    for (Vertex i = 0; i < gauge->graph->vertices; i++)
        set[order[i]] = gauge->matcher.in_left[i] && gauge->matcher.in_right[i];
    return STATUS_OK;
}
