#include "support/graphs.h"

#include <stdlib.h>

static int compare_arcs(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

Graph graph_of_edges(Context *context, Vertex vertices, const Edge *edges, size_t count) {
    Arena arena = arena_open(context);
    uint64_t *arcs = ARENA_ARRAY(&arena, uint64_t, 2 * count);
    REQUIRE(arcs != NULL);
    for (size_t i = 0; i < count; i++) {
        arcs[2 * i] = (uint64_t)edges[i].u << 32 | edges[i].v;
        arcs[2 * i + 1] = (uint64_t)edges[i].v << 32 | edges[i].u;
    }
    qsort(arcs, 2 * count, sizeof *arcs, compare_arcs);
    Graph graph;
    REQUIRE_OK(graph_allocate(context, vertices, 2 * count, false, &graph));
    ArcCount kept = 0;
    for (size_t i = 0; i < 2 * count; i++) {
        const Vertex from = (Vertex)(arcs[i] >> 32), to = (Vertex)arcs[i];
        if (from == to || (i && arcs[i] == arcs[i - 1])) continue;
        graph.neighbours[kept++] = to;
        graph.offsets[from + 1]++;
    }
    for (Vertex v = 0; v < vertices; v++) graph.offsets[v + 1] += graph.offsets[v];
    arena_close(&arena);
    return graph;
}

Graph graph_of_mask(Context *context, Vertex vertices, uint64_t mask) {
    Edge edges[64];
    size_t count = 0;
    for (Vertex u = 0; u < vertices; u++)
        for (Vertex v = 0; v < u; v++, mask >>= 1)
            if (mask & 1) edges[count++] = (Edge){u, v};
    return graph_of_edges(context, vertices, edges, count);
}

Graph random_graph(Context *context, Random *random, Vertex vertices, size_t edges, Vertex reach) {
    if (!vertices) edges = 0;
    Arena arena = arena_open(context);
    Edge *list = ARENA_ARRAY(&arena, Edge, edges);
    REQUIRE(list != NULL);
    for (size_t i = 0; i < edges; i++) {
        const Vertex u = random_below(random, vertices);
        list[i] = (Edge){u, (u + 1 + random_below(random, reach)) % vertices};
    }
    const Graph graph = graph_of_edges(context, vertices, list, edges);
    arena_close(&arena);
    return graph;
}

void add_random_weights(Graph *graph, Random *random, uint32_t heaviest) {
    graph->weights = ARENA_ARRAY(&graph->arena, Weight, graph->vertices);
    REQUIRE(graph->weights != NULL);
    for (Vertex v = 0; v < graph->vertices; v++) graph->weights[v] = 1 + random_below(random, heaviest);
}

Weight brute_force_optimum(const Graph *graph) {
    enum { MOST = 64 };
    REQUIRE(graph->vertices <= MOST);
    uint64_t adjacent[MOST] = {0};
    struct Choice {
        uint64_t open;
        Weight weight;
    } stack[MOST + 1] = {{0}};
    for (Vertex v = 0; v < graph->vertices; v++) {
        stack[0].open |= (uint64_t)1 << v;
        FOR_NEIGHBOURS (u, graph, v) adjacent[v] |= (uint64_t)1 << u;
    }
    Weight best = 0;
    for (size_t depth = 1; depth;) {
        const struct Choice choice = stack[--depth];
        best = MAX(best, choice.weight);
        if (!choice.open) continue;
        const Vertex v = (Vertex)__builtin_ctzll(choice.open);
        const uint64_t rest = choice.open & (choice.open - 1);
        if (rest & adjacent[v]) stack[depth++] = (struct Choice){rest, choice.weight};
        stack[depth++] = (struct Choice){rest & ~adjacent[v], choice.weight + graph_weight(graph, v)};
    }
    return best;
}

static Vertex neighbours_in(const Graph *graph, Vertex v, const bool *set) {
    Vertex count = 0;
    FOR_NEIGHBOURS (u, graph, v) count += set[u];
    return count;
}

bool is_independent(const Graph *graph, const bool *set) {
    for (Vertex v = 0; v < graph->vertices; v++)
        if (set[v] && neighbours_in(graph, v, set)) return false;
    return true;
}

bool is_maximal_independent(const Graph *graph, const bool *set) {
    for (Vertex v = 0; v < graph->vertices; v++)
        if (set[v] == (neighbours_in(graph, v, set) > 0)) return false;
    return true;
}
