#include "stream/core.h"
#include "stream/cutting.h"
#include "stream/greedy.h"
#include "stream/matching_bound.h"
#include "stream/rules.h"
#include "stream/sample.h"
#include "stream/scratch_copy.h"
#include "support/stored_tasks.h"

static const TiledPlan PLANS[] = {
    {.tiles = 1 << 15, .tile_size = 6},
    {.tiles = 1 << 10, .tile_size = 5, .heaviest = 3, .is_scattered = true},
    {.tiles = 3000, .tile_size = 12, .tile_edges = 20, .seed = 1},
    {.tiles = 3000, .tile_size = 10, .tile_edges = 14, .heaviest = 4000000000, .seed = 2},
    /* Every graph of six vertices, in which twins and their neighbours lie in different windows. */
    {.tiles = 1 << 15, .tile_size = 6, .is_scattered = true, .run = 2},
    {.tiles = 1 << 15, .tile_size = 6, .is_scattered = true, .run = 3},
    {.tiles = 1 << 15, .tile_size = 6, .is_scattered = true, .run = 3, .heaviest = 2},
};

typedef struct {
    TiledGraph tiled;
    TaskFixture fixture;
} TiledTask;

static StoredTask *open_tiles(Context *context, TiledPlan plan, TiledTask *tiles) {
    tiled_build(context, plan, &tiles->tiled);
    return fixture_open(context, &tiles->tiled.store, tiles->tiled.set, &tiles->fixture);
}

static void close_tiles(TiledTask *tiles) {
    fixture_close(&tiles->fixture);
    tiled_release(&tiles->tiled);
}

static void apply_rule(StoredTask *task, StreamingRule *rule, size_t spare) {
    Arena arena = arena_open(task->context);
    CoarseWeights weights;
    REQUIRE_OK(coarse_weights_load(&arena, task->store, task->weighted, spare, &weights));
    REQUIRE_OK(rule(task, (RuleScope){&weights, NO_VERTEX}));
    arena_close(&arena);
    REQUIRE_OK(stored_recount(task));
}

static void require_rule_is_exact(Context *context, TiledPlan plan, StreamingRule *rule, bool has_start) {
    TiledTask tiles;
    StoredTask *task = open_tiles(context, plan, &tiles);
    const TiledGraph *tiled = &tiles.tiled;
    if (has_start) REQUIRE_OK(fill_in_order(task));
    const Weight start = task->weight;
    apply_rule(task, rule, context->memory_limit); /* with weights of one bit */
    apply_rule(task, rule, 0);
    REQUIRE(stored_live_vertices(task) < stored_vertices(task) / 20 * 19);
    REQUIRE(require_independent_bits(&tiled->graph, task->set, false) >= start);
    Weight settled;
    REQUIRE_OK(stored_settled_weight(task, &settled));
    REQUIRE_EQUAL(settled + tiled_optimum_within(context, tiled, task->alive), tiled->optimum);
    REQUIRE_OK(fill_by_degree(task));
    REQUIRE_EQUAL(require_independent_bits(&tiled->graph, task->set, true), task->weight);
    REQUIRE_OK(bound_by_matching(task));
    const Weight bound = tiles.fixture.incumbent.bound;
    REQUIRE(bound >= tiled->optimum && bound < graph_set_weight(&tiled->graph, NULL));
    close_tiles(&tiles);
}

TEST(stream, rules_keep_the_optimum_and_the_start_set) {
    for (size_t i = 0; i < COUNT_OF(PLANS); i++) {
        require_rule_is_exact(context, PLANS[i], take_pendants, i % 2);
        require_rule_is_exact(context, PLANS[i], take_twin_runs, i % 2);
        require_rule_is_exact(context, PLANS[i], reduce_windows, i % 2 == 0);
    }
}

static Vertex live_in_biclique(Context *context, StreamingRule *rule, Vertex left, Vertex right) {
    Graph graph = biclique(context, left, right);
    Store store;
    store_graph(context, &graph, NULL, &store);
    Bits *set = bits_allocate(&graph.arena, graph.vertices);
    TaskFixture fixture;
    StoredTask *task = fixture_open(context, &store, set, &fixture);
    apply_rule(task, rule, 0);
    const Vertex live = stored_live_vertices(task);
    REQUIRE_EQUAL(require_independent_bits(&graph, set, !live), live ? 0 : MAX(left, right));
    fixture_close(&fixture);
    store_close(&store);
    graph_release(&graph);
    return live;
}

TEST(stream, twins_that_outnumber_their_neighbours_are_taken) {
    REQUIRE_EQUAL(live_in_biclique(context, take_twin_runs, 5, 400), 0);
    REQUIRE_EQUAL(live_in_biclique(context, take_twin_runs, 400, 5), 0);
    REQUIRE_EQUAL(live_in_biclique(context, take_twin_runs, 1, 1), 2);
    REQUIRE_EQUAL(live_in_biclique(context, reduce_windows, 40, 41), 0);
    REQUIRE_EQUAL(live_in_biclique(context, reduce_windows, 40, 40), 0);
}

TEST(stream, coarse_weights_of_any_width_enclose_the_true_ones) {
    TiledGraph tiled;
    tiled_build(context, PLANS[3], &tiled);
    const size_t one_bit = bits_bytes(tiled.graph.vertices);
    for (unsigned bits = 1; bits <= 8; bits *= 2) {
        Arena arena = arena_open(context);
        CoarseWeights weights;
        const size_t spare = memory_available(context) - least_coarse_weights_bytes(0) - bits * one_bit;
        REQUIRE_OK(coarse_weights_load(&arena, &tiled.store, true, spare, &weights));
        REQUIRE_EQUAL(weights.grade_bits, bits);
        for (Vertex v = 0; v < tiled.graph.vertices; v++)
            REQUIRE(weight_at_least(&weights, v) <= tiled.graph.weights[v] &&
                    tiled.graph.weights[v] <= weight_at_most(&weights, v));
        arena_close(&arena);
    }
    tiled_release(&tiled);
}

TEST(stream, a_set_found_in_scratch_copies_lifts_to_the_input) {
    TiledTask tiles;
    StoredTask *task = open_tiles(context, PLANS[3], &tiles);
    for (int round = 0; round < 2; round++) {
        apply_rule(task, take_pendants, 0);
        const Vertex live = stored_live_vertices(task);
        REQUIRE(live < stored_vertices(task));
        REQUIRE_OK(move_to_scratch_copy(task, task->store->header.arcs));
        REQUIRE_EQUAL(stored_vertices(task), live);
    }
    REQUIRE_OK(hold_scratch_copy(task, 0, HOLD_ALL_OR_NONE));
    REQUIRE(store_is_held_whole(task->store));
    REQUIRE_OK(fill_by_degree(task));
    stored_lift(task);
    REQUIRE_EQUAL(require_independent_bits(&tiles.tiled.graph, tiles.tiled.set, true), task->weight);
    close_tiles(&tiles);
}

TEST(stream, a_core_has_the_set_and_exactly_the_loose_outsiders) {
    TiledTask tiles;
    StoredTask *task = open_tiles(context, PLANS[2], &tiles), core;
    const Graph *graph = &tiles.tiled.graph;
    REQUIRE_OK(fill_in_order(task));
    REQUIRE_OK(stored_open_subtask(task, false, &core));
    REQUIRE_OK(narrow_to_core(&core, 2));
    for (Vertex v = 0; v < graph->vertices; v++) {
        Vertex tightness = 0;
        FOR_NEIGHBOURS (u, graph, v) tightness += bits_has(task->set, u);
        REQUIRE_EQUAL(bits_has(core.alive, v), tightness <= 2);
    }
    REQUIRE_OK(bound_by_matching(&core));
    REQUIRE_EQUAL(tiles.fixture.incumbent.bound, MAX_TOTAL_WEIGHT);
    stored_close(&core, STATUS_OK);
    close_tiles(&tiles);
}

TEST(stream, cutting_takes_the_highest_degrees_and_voids_bounds) {
    for (unsigned rounds = 0; rounds <= 4; rounds += 2) {
        TiledTask tiles;
        StoredTask *task = open_tiles(context, PLANS[2], &tiles);
        const Graph *graph = &tiles.tiled.graph;
        REQUIRE_OK(rounds ? cut_stored_highest(task, 4000, rounds) : cut_stored_above(task, 6));
        const Vertex cut = graph->vertices - stored_live_vertices(task);
        REQUIRE(!rounds || (cut > 3800 && cut < 4200));
        for (Vertex v = 0; v < graph->vertices; v++)
            REQUIRE(rounds ? bits_has(task->alive, v) || graph_degree(graph, v) >= 4
                           : bits_has(task->alive, v) == (graph_degree(graph, v) <= 6));
        REQUIRE_OK(bound_by_matching(task));
        REQUIRE_EQUAL(tiles.fixture.incumbent.bound, MAX_TOTAL_WEIGHT);
        close_tiles(&tiles);
    }
}

TEST(stream, hubs_longer_than_a_piece_enter_only_when_free) {
    Graph graph = biclique(context, 2, 3 * PIECE_CAPACITY);
    Store store;
    store_graph(context, &graph, NULL, &store);
    for (Vertex first = 1; first <= 2; first++) {
        Bits *set = bits_allocate(&graph.arena, graph.vertices);
        bits_add(set, first);
        TaskFixture fixture;
        REQUIRE_OK(fill_in_order(fixture_open(context, &store, set, &fixture)));
        REQUIRE_EQUAL(require_independent_bits(&graph, set, true), first == 1 ? 2 : 3 * PIECE_CAPACITY);
        fixture_close(&fixture);
    }
    store_close(&store);
    graph_release(&graph);
}

TEST(stream, a_sample_measures_arcs_reach_and_degree) {
    Random random = random_seeded(1);
    Graph graph = random_graph(context, &random, 100000, 600000, 1000);
    Store store;
    store_graph(context, &graph, NULL, &store);
    TaskFixture fixture;
    StoredTask *task = fixture_open(context, &store, bits_allocate(&graph.arena, graph.vertices), &fixture);
    for (Vertex v = 0; v < graph.vertices; v += 2) bits_remove(task->alive, v);
    ListSample sample;
    REQUIRE_OK(sample_lists(task, &sample));
    REQUIRE(sample.live_arcs > graph_arcs(&graph) / 5 && sample.live_arcs < graph_arcs(&graph) / 3);
    REQUIRE(sample_reach(&sample, 0.9) >= 850 && sample_reach(&sample, 0.9) < 1100);
    REQUIRE(sample_share_within(&sample, 250) > 0.2 && sample_share_within(&sample, 250) < 0.3);
    REQUIRE(sample_degree(&sample, 0.5) >= 11 && sample_degree(&sample, 0.5) <= 13);
    fixture_close(&fixture);
    store_close(&store);
    graph_release(&graph);
}
