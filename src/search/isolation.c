#include "search/isolation.h"

enum { MAX_ISOLATED_DEGREE = 2 };

size_t isolation_bytes(Vertex vertices) {
    return vertices * sizeof(Vertex) + 8 * KIB;
}

Status isolation_open(Arena *arena, const Graph *graph, bool *is_removed, Isolation *isolation) {
    Vertex *degree = ARENA_ARRAY(arena, Vertex, graph->vertices);
    TRY(arena->status);
    for (Vertex v = 0; v < graph->vertices; v++) degree[v] = graph_degree(graph, v);
    for (Vertex v = 0; v < graph->vertices; v++)
        if (is_removed[v])
            FOR_NEIGHBOURS (u, graph, v) degree[u]--;
    *isolation = (Isolation){.graph = graph, .is_removed = is_removed, .degree = degree};
    return STATUS_OK;
}

static bool is_isolated(const Isolation *isolation, Vertex v) {
    const Graph *graph = isolation->graph;
    if (isolation->is_removed[v] || isolation->degree[v] > MAX_ISOLATED_DEGREE) return false;
    Vertex first = NO_VERTEX;
    FOR_NEIGHBOURS (u, graph, v) {
        if (isolation->is_removed[u]) continue;
        if (graph_weight(graph, u) > graph_weight(graph, v)) return false;
        if (first != NO_VERTEX) return graph_adjacent(graph, first, u);
        first = u;
    }
    return true;
}

static void remove_vertex(Isolation *isolation, Vertex v) {
    if (isolation->is_removed[v]) return;
    isolation->is_removed[v] = true;
    FOR_NEIGHBOURS (u, isolation->graph, v) isolation->degree[u]--;
    if (isolation->arw) arw_bar(isolation->arw, v);
}

/* With its neighbours gone, nothing can displace v. */
static void fix(Isolation *isolation, Vertex v) {
    remove_vertex(isolation, v);
    FOR_NEIGHBOURS (u, isolation->graph, v) remove_vertex(isolation, u);
}

void isolation_first_pass(Isolation *isolation, bool *set) {
    for (Vertex v = 0; v < isolation->graph->vertices; v++) {
        if (!is_isolated(isolation, v)) continue;
        fix(isolation, v);
        set[v] = true;
        FOR_NEIGHBOURS (u, isolation->graph, v) set[u] = false;
    }
}

static void on_insertion(void *state, Vertex v) {
    if (is_isolated(state, v)) fix(state, v);
}

void isolation_attach(Isolation *isolation, Arw *arw) {
    isolation->arw = arw;
    arw_listen(arw, on_insertion, isolation);
    for (Vertex v = 0; v < isolation->graph->vertices; v++)
        if (isolation->is_removed[v]) arw_bar(arw, v);
    for (Vertex v = 0; v < isolation->graph->vertices; v++)
        if (arw_set(arw)[v]) on_insertion(isolation, v);
}
