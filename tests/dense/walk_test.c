#include "dense/walk.h"

#include "support/graphs.h"

enum { VERTICES = 600 };

static void require_exact(Walk *walk) {
    const Graph *graph = walk->dense->graph;
    Vertex size = 0;
    Weight weight = 0;
    for (Vertex v = 0; v < graph->vertices; v++) {
        Vertex tightness = 0;
        FOR_NEIGHBOURS (u, graph, v) tightness += !bits_has(walk->outside, u);
        const bool is_outside = bits_has(walk->outside, v);
        const Vertex blocker = walk_blocker(walk, v);
        REQUIRE((is_outside || tightness == 0) && bits_has(walk->swappable, v) == (tightness == 1));
        REQUIRE(bits_has(walk->free, v) == (is_outside && tightness == 0) &&
                !(walk->none_free && bits_has(walk->free, v)));
        REQUIRE(tightness ? graph_adjacent(graph, v, blocker) && !bits_has(walk->outside, blocker)
                          : blocker == NO_VERTEX);
        size += !is_outside;
        weight += is_outside ? 0 : graph_weight(graph, v);
    }
    REQUIRE_EQUAL(walk->size, size);
    REQUIRE_EQUAL(walk->weight, weight);
}

/* Returns a hash of the vertices picked. */
static uint64_t wander(Arena *arena, const DenseGraph *dense) {
    Walk walk = walk_open(arena, dense);
    REQUIRE_OK(arena->status);
    walk_clear(&walk);
    Random random = random_seeded(1);
    uint64_t hash = 0;
    for (unsigned step = 0; step < 1500; step++) {
        const Vertex in = walk_pick(&walk, step % 3 ? walk.free : walk.swappable, dense->none, &random);
        if (in == NO_VERTEX)
            walk_force(&walk, random_below(&random, dense->graph->vertices));
        else
            walk_move(&walk, in, walk_blocker(&walk, in));
        if (step % 100 == 0) require_exact(&walk);
        hash = mix64(hash + in);
    }
    return hash;
}

TEST(walk, lists_and_both_forms_of_the_matrix_stay_exact_and_agree) {
    Random random = random_seeded(1);
    const size_t degrees[] = {1, 2, 8, 40, 400};
    unsigned matrices = 0;
    for (size_t i = 0; i < COUNT_OF(degrees); i++) {
        const Vertex vertices = VERTICES - (Vertex)i * 43;
        Graph graph = random_graph(context, &random, vertices, vertices * degrees[i], vertices);
        add_random_weights(&graph, &random, 9);
        DenseGraph dense = dense_graph_open(&graph.arena, &graph);
        matrices += dense.rows != NULL;
        const uint64_t hash = wander(&graph.arena, &dense);
        dense.has_avx2 = false;
        REQUIRE_EQUAL(wander(&graph.arena, &dense), hash);
        dense.rows = NULL;
        REQUIRE_EQUAL(wander(&graph.arena, &dense), hash);
        graph_release(&graph);
    }
    REQUIRE_EQUAL(matrices, 3);
}

TEST(walk, picks_uniformly_among_those_not_barred) {
    enum { SPACING = 37, DRAWS_EACH = 1000 };
    Graph graph = graph_of_edges(context, VERTICES, NULL, 0);
    const DenseGraph dense = dense_graph_open(&graph.arena, &graph);
    Walk walk = walk_open(&graph.arena, &dense);
    Bits *barred = LINE_ARRAY(&graph.arena, Bits, dense.words);
    REQUIRE(barred != NULL);
    for (Vertex v = 0; v < VERTICES; v++) bits_put(barred, v, v % SPACING != 0 && v > 5);
    Vertex gathered[VERTICES], picks[VERTICES] = {0};
    const Vertex count = walk_gather(&walk, dense.all, barred, gathered);
    REQUIRE_EQUAL(count, 6 + VERTICES / SPACING);
    Random random = random_seeded(2);
    for (Vertex i = 0; i < count * DRAWS_EACH; i++) picks[walk_pick(&walk, dense.all, barred, &random)]++;
    for (Vertex i = 0; i < count; i++)
        REQUIRE(picks[gathered[i]] > DRAWS_EACH * 0.85 && picks[gathered[i]] < DRAWS_EACH * 1.15);
    REQUIRE_EQUAL(walk_pick(&walk, barred, barred, &random), NO_VERTEX);
    graph_release(&graph);
}
