#include "support/tiled.h"

static Vertex place(const TiledPlan *plan, Vertex tile, Vertex v) {
    const Vertex run = plan->is_scattered ? MAX(plan->run, 1) : plan->tile_size;
    return (v / run * plan->tiles + tile) * run + v % run;
}

void tiled_build(Context *context, TiledPlan plan, TiledGraph *tiled) {
    Random random = random_seeded(plan.seed);
    Arena arena = arena_open(context);
    Edge *edges = ARENA_ARRAY(&arena, Edge, plan.tiles * (plan.tile_edges ? plan.tile_edges : 64));
    REQUIRE(edges != NULL);
    size_t count = 0;
    for (Vertex k = 0; k < plan.tiles; k++) {
        Graph tile = plan.tile_edges
                         ? random_graph(context, &random, plan.tile_size, plan.tile_edges, plan.tile_size)
                         : graph_of_mask(context, plan.tile_size, k);
        for (Vertex v = 0; v < tile.vertices; v++)
            FOR_NEIGHBOURS (u, &tile, v)
                if (u < v) edges[count++] = (Edge){place(&plan, k, u), place(&plan, k, v)};
        graph_release(&tile);
    }
    *tiled = (TiledGraph){.plan = plan,
                          .graph = graph_of_edges(context, plan.tiles * plan.tile_size, edges, count)};
    arena_close(&arena);
    if (plan.heaviest) add_random_weights(&tiled->graph, &random, plan.heaviest);
    store_graph(context, &tiled->graph, NULL, &tiled->store);
    tiled->set = bits_allocate(&tiled->graph.arena, tiled->graph.vertices);
    REQUIRE(tiled->set != NULL);
    tiled->optimum = tiled_optimum_within(context, tiled, NULL);
}

void tiled_release(TiledGraph *tiled) {
    store_close(&tiled->store);
    graph_release(&tiled->graph);
}

Weight tiled_optimum_within(Context *context, const TiledGraph *tiled, const Bits *members) {
    Arena arena = arena_open(context);
    Vertex *local = ARENA_ARRAY(&arena, Vertex, tiled->graph.vertices), chosen[64];
    Weight optimum = 0;
    for (Vertex k = 0; k < tiled->plan.tiles; k++) {
        Vertex count = 0;
        for (Vertex v = 0; v < tiled->plan.tile_size; v++)
            if (!members || bits_has(members, place(&tiled->plan, k, v)))
                chosen[count++] = place(&tiled->plan, k, v);
        Graph tile;
        REQUIRE_OK(graph_induce(context, &tiled->graph, chosen, count, local, &tile));
        optimum += brute_force_optimum(&tile);
        graph_release(&tile);
    }
    arena_close(&arena);
    return optimum;
}

Weight require_independent_bits(const Graph *graph, const Bits *set, bool must_be_maximal) {
    Arena arena = arena_open(graph->arena.context);
    bool *members = ARENA_ARRAY(&arena, bool, graph->vertices);
    REQUIRE(members != NULL);
    for (Vertex v = 0; v < graph->vertices; v++) members[v] = bits_has(set, v);
    REQUIRE(must_be_maximal ? is_maximal_independent(graph, members) : is_independent(graph, members));
    const Weight weight = graph_set_weight(graph, members);
    arena_close(&arena);
    return weight;
}
