#include "search/online_rules.h"

enum { MAX_ISOLATED_DEGREE = 2 };

size_t online_rules_bytes(Vertex vertices) {
    return vertices * sizeof(Vertex) + 8 * KIB;
}

Status online_rules_open(Arena *arena, const Graph *graph, bool *is_removed, OnlineRules *rules) {
    Vertex *degree = ARENA_ARRAY(arena, Vertex, graph->vertices);
    TRY(arena->status);
    for (Vertex v = 0; v < graph->vertices; v++) degree[v] = graph_degree(graph, v);
    for (Vertex v = 0; v < graph->vertices; v++)
        if (is_removed[v])
            FOR_NEIGHBOURS (u, graph, v) degree[u]--;
    *rules = (OnlineRules){.graph = graph, .is_removed = is_removed, .degree = degree};
    return STATUS_OK;
}

static bool is_isolated(const OnlineRules *rules, Vertex v) {
    const Graph *graph = rules->graph;
    if (rules->is_removed[v] || rules->degree[v] > MAX_ISOLATED_DEGREE) return false;
    Vertex first = NO_VERTEX;
    FOR_NEIGHBOURS (u, graph, v) {
        if (rules->is_removed[u]) continue;
        if (graph_weight(graph, u) > graph_weight(graph, v)) return false;
        if (first != NO_VERTEX) return graph_adjacent(graph, first, u);
        first = u;
    }
    return true;
}

static void remove_vertex(OnlineRules *rules, Vertex v) {
    if (rules->is_removed[v]) return;
    rules->is_removed[v] = true;
    FOR_NEIGHBOURS (u, rules->graph, v) rules->degree[u]--;
    if (rules->arw) arw_bar(rules->arw, v);
}

/* With its neighbours gone, nothing can displace v. */
static void fix(OnlineRules *rules, Vertex v) {
    remove_vertex(rules, v);
    FOR_NEIGHBOURS (u, rules->graph, v) remove_vertex(rules, u);
}

void online_rules_first_pass(OnlineRules *rules, bool *set) {
    for (Vertex v = 0; v < rules->graph->vertices; v++) {
        if (!is_isolated(rules, v)) continue;
        fix(rules, v);
        set[v] = true;
        FOR_NEIGHBOURS (u, rules->graph, v) set[u] = false;
    }
}

static void on_insertion(void *state, Vertex v) {
    if (is_isolated(state, v)) fix(state, v);
}

void online_rules_attach(OnlineRules *rules, Arw *arw) {
    rules->arw = arw;
    arw_listen(arw, on_insertion, rules);
    for (Vertex v = 0; v < rules->graph->vertices; v++)
        if (rules->is_removed[v]) arw_bar(arw, v);
    for (Vertex v = 0; v < rules->graph->vertices; v++)
        if (arw_set(arw)[v]) on_insertion(rules, v);
}
