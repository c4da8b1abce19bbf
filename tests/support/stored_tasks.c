#include "support/stored_tasks.h"

#include <math.h>

StoredTask *fixture_open(Context *context, const Store *store, Bits *set, TaskFixture *fixture) {
    fixture->effort = effort_start(context->monitor, UNLIMITED_WORK, INFINITY);
    fixture->incumbent = incumbent_start(context->monitor, MAX_TOTAL_WEIGHT);
    fixture->whole = embedding_of_whole(&fixture->incumbent);
    REQUIRE_OK(scanner_pool_open(context, store, &fixture->pool));
    REQUIRE_OK(stored_open(&fixture->pool, true, &fixture->effort, &fixture->whole, set, &fixture->task));
    REQUIRE_OK(stored_recount(&fixture->task));
    return &fixture->task;
}

void fixture_close(TaskFixture *fixture) {
    stored_close(&fixture->task, STATUS_OK);
    scanner_pool_close(&fixture->pool);
}

static bool is_one_tight(const Graph *graph, const Bits *set, Vertex v) {
    Vertex tightness = 0;
    FOR_NEIGHBOURS (u, graph, v) tightness += bits_has(set, u);
    return tightness == 1;
}

static bool has_swap(const Graph *graph, const Bits *set, Vertex member) {
    FOR_NEIGHBOURS (u, graph, member) {
        if (!is_one_tight(graph, set, u)) continue;
        FOR_NEIGHBOURS (v, graph, member)
            if (v < u && graph_weight(graph, u) + graph_weight(graph, v) > graph_weight(graph, member) &&
                !graph_adjacent(graph, u, v) && is_one_tight(graph, set, v))
                return true;
    }
    return false;
}

Vertex count_swaps(const Graph *graph, const Bits *set) {
    Vertex count = 0;
    FOR_BITS (member, set, 0, graph->vertices) count += has_swap(graph, set, member);
    return count;
}

Graph biclique(Context *context, Vertex left, Vertex right) {
    Arena arena = arena_open(context);
    const size_t count = (size_t)left * right;
    Edge *edges = ARENA_ARRAY(&arena, Edge, count);
    REQUIRE(edges != NULL);
    for (size_t i = 0; i < count; i++) edges[i] = (Edge){(Vertex)(i / right), left + (Vertex)(i % right)};
    const Graph graph = graph_of_edges(context, left + right, edges, count);
    arena_close(&arena);
    return graph;
}
