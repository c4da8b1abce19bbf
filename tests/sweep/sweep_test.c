/* The semi-external ARW, checked against the same graphs in memory. */
#include "stream/greedy.h"
#include "support/stored_tasks.h"
#include "sweep/descent.h"
#include "sweep/iteration.h"
#include "sweep/random_moves.h"
#include "sweep/undo_losses.h"

#include <math.h>
#include <string.h>

typedef struct {
    Graph graph;
    Store store;
    Bits *set;
    TaskFixture fixture;
    SweptSolution solution;
} SweepTrial;

/* Takes the graph over. The set starts with the vertices below `members`, and is then made maximal. */
static SweptSolution *open_trial(Context *context, Graph graph, Vertex members, SweepTrial *trial) {
    trial->graph = graph;
    store_graph(context, &graph, NULL, &trial->store);
    trial->set = bits_allocate(&trial->graph.arena, graph.vertices);
    for (Vertex v = 0; v < members; v++) bits_add(trial->set, v);
    StoredTask *task = fixture_open(context, &trial->store, trial->set, &trial->fixture);
    REQUIRE_OK(fill_in_order(task));
    REQUIRE_OK(swept_open(task, &trial->solution));
    return &trial->solution;
}

static void close_trial(SweepTrial *trial) {
    swept_close(&trial->solution, STATUS_OK);
    fixture_close(&trial->fixture);
    store_close(&trial->store);
    graph_release(&trial->graph);
}

static Weight members_weight(SweepTrial *trial, bool must_be_maximal) {
    Bits *members = bits_allocate(&trial->graph.arena, trial->graph.vertices);
    swept_copy_members(&trial->solution, members);
    return require_independent_bits(&trial->graph, members, must_be_maximal);
}

/* Returns how many vertices are saturated. */
static Vertex require_recount_agrees(const SweepTrial *trial) {
    Vertex saturated = 0;
    for (Vertex v = 0; v < trial->graph.vertices; v++) {
        Vertex tightness = 0;
        FOR_NEIGHBOURS (u, &trial->graph, v) {
            const VertexCode code = code_of(&trial->solution, u);
            tightness += code == CODE_MEMBER || code == CODE_LEAVING;
        }
        const VertexCode code = code_of(&trial->solution, v);
        saturated += code == CODE_SATURATED;
        if (code == CODE_MEMBER || code == CODE_LEAVING || code == CODE_STALE) continue;
        REQUIRE_EQUAL(code, tightness > MOST_TIGHTNESS ? CODE_SATURATED : CODE_FREE + tightness);
    }
    return saturated;
}

/* A sparse random graph, with hubs whose degrees range from a few to more than a batch holds. */
static Graph graph_with_hubs(Context *context, Random *random) {
    enum { VERTICES = 150000, EDGES = 500000 };
    Arena arena = arena_open(context);
    Edge *edges = ARENA_ARRAY(&arena, Edge, EDGES + VERTICES);
    REQUIRE(edges != NULL);
    for (size_t i = 0; i < EDGES; i++)
        edges[i] = (Edge){(Vertex)(pow(random_unit(random), 4) * VERTICES), random_below(random, VERTICES)};
    for (Vertex v = 0; v < VERTICES; v++) edges[EDGES + v] = (Edge){VERTICES / 2, v};
    const Graph graph = graph_of_edges(context, VERTICES, edges, EDGES + VERTICES);
    arena_close(&arena);
    return graph;
}

TEST(sweep, codes_compare_sixteen_at_a_time) {
    Random random = random_seeded(1);
    for (int round = 0; round < 1000; round++) {
        const CodeWord codes = random_next(&random), limits = random_next(&random);
        Bits expected = 0;
        for (unsigned i = 0; i < CODES_PER_WORD; i++)
            expected |= (Bits)((codes >> i * CODE_BITS) % CODES <= (limits >> i * CODE_BITS) % CODES) << i;
        REQUIRE_EQUAL(codes_at_most(codes, limits), expected);
    }
}

TEST(sweep, maintained_tightness_matches_a_recount_after_random_moves) {
    for (unsigned seed = 0; seed < 2; seed++) {
        Random random = random_seeded(seed);
        Graph graph = graph_with_hubs(context, &random);
        if (seed) add_random_weights(&graph, &random, 1000);
        context->threads = 1 + 3 * seed;
        SweepTrial trial;
        SweptSolution *solution = open_trial(context, graph, 0, &trial);
        for (int round = 0; round < 6; round++) {
            REQUIRE_OK(round % 3 ? sweep_moves(solution, 4 * random_unit(&random))
                                 : sweep_forced_insertions(solution, 20000));
            REQUIRE(require_recount_agrees(&trial) > 0);
            members_weight(&trial, false);
            if (round % 3 < 2) continue;
            REQUIRE_OK(swept_settle(solution));
            require_recount_agrees(&trial);
            members_weight(&trial, true);
        }
        close_trial(&trial);
    }
}

static void descend_everywhere(SweptSolution *solution) {
    solution->changed = bits_allocate(&solution->arena, stored_vertices(solution->task));
    descent_mark_all(solution);
    REQUIRE_OK(descend(solution));
    REQUIRE_OK(swept_offer(solution));
}

TEST(sweep, a_descent_leaves_no_swap) {
    Vertex swaps = 0;
    for (unsigned seed = 0; seed < 120; seed++) {
        Random random = random_seeded(seed);
        const Vertex vertices = 2 + random_below(&random, 1500);
        Graph graph = random_graph(context, &random, vertices, (size_t)vertices * (1 + seed % 8),
                                   seed % 3 ? 12 : vertices);
        if (seed % 4 == 3) add_random_weights(&graph, &random, 20);
        SweepTrial trial;
        SweptSolution *solution = open_trial(context, graph, 0, &trial);
        const Weight start = solution->task->weight;
        const Vertex found = count_swaps(&graph, trial.set);
        descend_everywhere(solution);
        REQUIRE(require_independent_bits(&graph, trial.set, true) >= start + (found > 0));
        REQUIRE_EQUAL(count_swaps(&graph, trial.set), 0);
        swaps += found;
        close_trial(&trial);
    }
    REQUIRE(swaps > 1000);
}

TEST(sweep, a_descent_takes_several_batches_in_the_least_memory) {
    enum { STARS = 150000 };
    Arena arena = arena_open(context);
    Edge *edges = ARENA_ARRAY(&arena, Edge, 2 * STARS);
    REQUIRE(edges != NULL);
    for (Vertex i = 0; i < 2 * STARS; i++) edges[i] = (Edge){i / 2, STARS + i};
    const Graph graph = graph_of_edges(context, 3 * STARS, edges, 2 * (size_t)STARS);
    arena_close(&arena);
    SweepTrial trial;
    SweptSolution *solution = open_trial(context, graph, STARS, &trial);
    REQUIRE_EQUAL(count_swaps(&graph, trial.set), STARS);
    const size_t limit = context->memory_limit;
    context->memory_limit = context->memory_used + iteration_bytes(graph.vertices);
    descend_everywhere(solution);
    context->memory_limit = limit;
    REQUIRE_EQUAL(count_swaps(&graph, trial.set), 0);
    close_trial(&trial);
}

static Weight tile_weight(const TiledGraph *tiled, const Bits *set, Vertex tile) {
    const Vertex size = tiled->plan.tile_size;
    Weight weight = 0;
    FOR_BITS (v, set, tile * size, (tile + 1) * size) weight += graph_weight(&tiled->graph, v);
    return weight;
}

TEST(sweep, losses_are_undone_and_gains_kept_in_each_component) {
    for (uint32_t heaviest = 0; heaviest <= 1000000; heaviest += 1000000) {
        TiledGraph tiled;
        tiled_build(context,
                    (TiledPlan){.tiles = 2000, .tile_size = 10, .tile_edges = 18, .heaviest = heaviest},
                    &tiled);
        TaskFixture fixture;
        StoredTask *task = fixture_open(context, &tiled.store, tiled.set, &fixture);
        SweptSolution solution;
        REQUIRE_OK(fill_in_order(task));
        REQUIRE_OK(swept_open(task, &solution));
        REQUIRE_OK(sweep_forced_insertions(&solution, 3000));
        REQUIRE_OK(swept_settle(&solution));
        Bits *moved = bits_allocate(&solution.arena, tiled.graph.vertices),
             *kept = bits_allocate(&solution.arena, tiled.graph.vertices);
        swept_copy_members(&solution, moved);
        REQUIRE_OK(undo_losses(&solution));
        swept_copy_members(&solution, kept);
        Vertex losses = 0;
        for (Vertex tile = 0; tile < tiled.plan.tiles; tile++) {
            const Weight before = tile_weight(&tiled, tiled.set, tile),
                         after = tile_weight(&tiled, moved, tile);
            REQUIRE(tile_weight(&tiled, kept, tile) >= MAX(before, after));
            losses += after < before;
        }
        REQUIRE(losses > 100);
        swept_close(&solution, STATUS_OK);
        fixture_close(&fixture);
        tiled_release(&tiled);
    }
}

static void require_arw_reaches(Context *context, Graph graph, Vertex members, Weight optimum) {
    SweepTrial trial;
    SweptSolution *solution = open_trial(context, graph, members, &trial);
    REQUIRE(solution->task->weight < optimum);
    trial.fixture.incumbent.target = optimum;
    REQUIRE_OK(iterate_arw(solution, 200 * stored_pass_work(solution->task)));
    REQUIRE(solution->set_is_maximal);
    REQUIRE_EQUAL(require_independent_bits(&graph, trial.set, true), optimum);
    close_trial(&trial);
}

TEST(sweep, arw_crosses_a_biclique_whose_counts_are_saturated) {
    require_arw_reaches(context, biclique(context, 100, 101), 100, 101);
    require_arw_reaches(context, biclique(context, 3, 2 * PIECE_CAPACITY), 3, 2 * PIECE_CAPACITY);
}

TEST(sweep, a_hub_and_its_leaves_change_places_for_a_gain_of_one) {
    for (Vertex leaves = 50; leaves < 100000; leaves *= 25)
        for (Weight margin = -1; margin <= 1; margin += 2) {
            /* The lighter side comes first, so that it is the first set. */
            Graph graph = margin > 0 ? biclique(context, leaves, 1) : biclique(context, 1, leaves);
            Random random = random_seeded(leaves);
            add_random_weights(&graph, &random, 100000);
            const Vertex hub = margin > 0 ? leaves : 0;
            const Weight others = graph_set_weight(&graph, NULL) - graph.weights[hub];
            graph.weights[hub] = others + margin;
            require_arw_reaches(context, graph, 1, others + MAX(margin, 0));
        }
}

TEST(sweep, arw_repeats_exactly) {
    Bits *first = NULL;
    Arena arena = arena_open(context);
    context->threads = 3;
    for (int run = 0; run < 2; run++) {
        Random random = random_seeded(1);
        SweepTrial trial;
        SweptSolution *solution =
            open_trial(context, random_graph(context, &random, 60000, 300000, 60000), 0, &trial);
        REQUIRE_OK(iterate_arw(solution, 30 * stored_pass_work(solution->task)));
        REQUIRE_EQUAL(count_swaps(&trial.graph, trial.set), 0);
        if (!first) first = stored_copy_bits(solution->task, &arena, trial.set);
        REQUIRE(first && memcmp(first, trial.set, bits_bytes(trial.graph.vertices)) == 0);
        close_trial(&trial);
    }
    arena_close(&arena);
}
