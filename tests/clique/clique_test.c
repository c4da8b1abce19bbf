#include "clique/clique.h"

#include "clique/branching.h"
#include "clique/degeneracy.h"
#include "solve/algorithms.h"
#include "solve/check.h"
#include "support/samples.h"
#include "support/stores.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SMALL = 28, LARGE = 20000, PLANTED = 40 };

static Weight brute_force_clique(Context *context, const Graph *graph) {
    Edge missing[SMALL * SMALL];
    size_t count = 0;
    for (Vertex v = 0; v < graph->vertices; v++)
        for (Vertex u = 0; u < v; u++)
            if (!graph_adjacent(graph, u, v)) missing[count++] = (Edge){u, v};
    Graph complement = graph_of_edges(context, graph->vertices, missing, count);
    complement.weights = graph->weights;
    const Weight optimum = brute_force_optimum(&complement);
    graph_release(&complement);
    return optimum;
}

static SolveSettings settings_for(const char *algorithm, const Graph *graph) {
    return (SolveSettings){.algorithm = algorithm_named(algorithm),
                           .problem = PROBLEM_CLIQUE,
                           .weighted = graph->weights != NULL,
                           .work_limit = UNLIMITED_WORK,
                           .deadline = INFINITY};
}

typedef struct {
    const Graph *graph;
    Weight weight, bound;
} CliqueWitness;

static Status witness_report(void *state, const Incumbent *incumbent, const void *set) {
    Weight weight = incumbent->weight;
    const Weight bound = incumbent->bound;
    CliqueWitness *witness = state;
    const Graph *graph = witness->graph;
    REQUIRE(witness->weight <= weight && weight <= bound && bound <= witness->bound && set != NULL);
    *witness = (CliqueWitness){graph, weight, bound};
    FOR_BITS (v, set, 0, graph->vertices) {
        weight -= graph_weight(graph, v);
        FOR_BITS (u, set, 0, v) REQUIRE(graph_adjacent(graph, u, v));
    }
    REQUIRE_EQUAL(weight, 0);
    return STATUS_OK;
}

/* Solves within `budget`, unless that is 0, and checks the answer and every report. */
static SolveResult run(Context *context, const Graph *graph, const Store *store, SolveSettings settings,
                       size_t budget, Bits *set) {
    const size_t limit = context->memory_limit;
    if (budget) context->memory_limit = context->memory_used + budget;
    CliqueWitness witness = {graph, 0, INT64_MAX};
    settings.read = witness_report;
    settings.reader = &witness;
    context->monitor->save_due = true;
    SolveResult result;
    REQUIRE_OK(solve(context, store, &settings, set, &result));
    context->memory_limit = limit;
    SetReport report;
    REQUIRE_OK(check_set(context, store, PROBLEM_CLIQUE, settings.weighted, set, &report));
    REQUIRE(report.valid && (report.maximal || settings.allowed) && report.size == result.size &&
            report.weight == result.weight);
    REQUIRE(witness.weight == result.weight && witness.bound == result.bound);
    return result;
}

TEST(clique, branch_and_bound_is_exact_and_its_bound_holds_wherever_it_stops) {
    Random random = random_seeded(1);
    for (unsigned round = 0; round < 2000; round++) {
        Graph graph = sample_graph(context, &random, SMALL, round % 2);
        Effort effort = effort_of(context, UNLIMITED_WORK);
        DegeneracyOrder order;
        REQUIRE_OK(degeneracy_order_build(context, &graph, NULL, &random, &effort, &order));
        BitSubgraph subgraph = bit_subgraph_open(&graph.arena, &order.earlier, graph.vertices);
        Vertex ranks[SMALL];
        for (Vertex rank = 0; rank < SMALL; rank++) ranks[rank] = rank;
        bit_subgraph_load(&subgraph, ranks, graph.vertices, &effort);
        const Weight optimum = brute_force_clique(context, &graph);
        Effort brief = effort_of(context, random_below(&random, 300));
        Weight best = -1;
        REQUIRE(branch_and_bound(&subgraph, &best, &brief) >= optimum);
        REQUIRE_EQUAL(branch_and_bound(&subgraph, &best, &effort), optimum);
        for (Vertex i = 0; i < subgraph.found_size; i++) {
            best -= graph_weight(&graph, order.origins[subgraph.found[i]]);
            for (Vertex j = 0; j < i; j++)
                REQUIRE(graph_adjacent(&graph, order.origins[subgraph.found[i]],
                                       order.origins[subgraph.found[j]]));
        }
        REQUIRE_EQUAL(best, 0);
        graph_release(&order.earlier);
        graph_release(&graph);
    }
}

TEST(clique, small_graphs_are_solved_and_proven_on_any_number_of_threads) {
    Random random = random_seeded(2);
    for (unsigned round = 0; round < 90; round++) {
        context->threads = 1 + round % 3;
        Graph graph = sample_graph(context, &random, MIN(round, SMALL), round % 2);
        Store store;
        store_graph(context, &graph, NULL, &store);
        const SolveResult result =
            run(context, &graph, &store, settings_for("auto", &graph), 0, (Bits[1]){0});
        REQUIRE_EQUAL(result.weight, brute_force_clique(context, &graph));
        REQUIRE_EQUAL(result.stop, STOP_OPTIMAL);
        store_close(&store);
        graph_release(&graph);
    }
}

TEST(clique, every_algorithm_reaches_a_target_in_its_least_memory) {
    Random random = random_seeded(3);
    for (unsigned round = 0; round < 2 * ALGORITHM_COUNT; round++) {
        const Algorithm *algorithm = &ALGORITHMS[round / 2];
        Graph graph = random_graph(context, &random, SMALL, 300, SMALL);
        if (algorithm->weighted && round % 2) add_random_weights(&graph, &random, 50);
        Store store;
        store_graph(context, &graph, NULL, &store);
        SolveSettings settings = settings_for(algorithm->name, &graph);
        settings.has_target = true;
        settings.target = brute_force_clique(context, &graph);
        settings.work_limit = 1 << 28;
        const SolveResult result =
            run(context, &graph, &store, settings, solve_least_bytes(&store.header, &settings), (Bits[1]){0});
        REQUIRE(result.weight == settings.target && result.work < settings.work_limit);
        store_close(&store);
        graph_release(&graph);
    }
}

/* A sparse graph with a clique, and a complete bipartite graph whose core is higher. */
static Graph haystack(Context *context, Random *random, Vertex clique, Vertex side) {
    enum { SPACING = 241, EDGES = 10 * LARGE };
    Arena arena = arena_open(context);
    Edge *edges = ARENA_ARRAY(&arena, Edge, EDGES);
    REQUIRE(edges != NULL);
    size_t count = 0;
    for (Vertex v = 0; v < MAX(clique, side); v++)
        for (Vertex u = 0; u < MAX(clique, side); u++) {
            if (u < v && v < clique) edges[count++] = (Edge){u * SPACING + 1, v * SPACING + 1};
            if (u < side && v < side) edges[count++] = (Edge){u * SPACING + 2, v * SPACING + 3};
        }
    for (; count < EDGES; count++) {
        edges[count].u = random_below(random, LARGE);
        edges[count].v = random_below(random, LARGE);
    }
    const Graph graph = graph_of_edges(context, LARGE, edges, count);
    arena_close(&arena);
    return graph;
}

TEST(clique, streaming_finds_and_proves_what_loading_does) {
    Random random = random_seeded(4);
    Graph graph = haystack(context, &random, PLANTED, 2 * PLANTED);
    for (int weighted = 0; weighted < 2; weighted++) {
        if (weighted) add_random_weights(&graph, &random, 1000);
        Store store;
        store_graph(context, &graph, NULL, &store);
        const SolveSettings settings = settings_for(weighted ? "auto" : "ares", &graph);
        Bits sets[2][LARGE / WORD_BITS + 1];
        const SolveResult loaded =
            run(context, &graph, &store, settings,
                solve_ample_bytes(&store.header, &settings, context->threads), sets[0]);
        const SolveResult streamed =
            run(context, &graph, &store, settings, solve_least_bytes(&store.header, &settings), sets[1]);
        REQUIRE(loaded.size == PLANTED && !loaded.out_of_core && loaded.stop == STOP_OPTIMAL);
        REQUIRE(memcmp(sets[0], sets[1], sizeof sets[0]) == 0 && streamed.out_of_core &&
                streamed.stop == STOP_OPTIMAL);
        store_close(&store);
    }
    graph_release(&graph);
}

static void note_memory(void *more, const char *text) {
    if (strstr(text, "raise --memory by at least "))
        *(size_t *)more = strtoul(strrchr(text, ' '), NULL, 10) * MIB;
}

TEST(clique, the_memory_named_when_pruning_leaves_too_much_is_enough) {
    Random random = random_seeded(5);
    Graph graph = haystack(context, &random, 5, 0);
    Store store;
    store_graph(context, &graph, NULL, &store);
    const SolveSettings settings = settings_for("auto", &graph);
    const size_t least = solve_least_bytes(&store.header, &settings);
    size_t more = 0;
    context->monitor->on_notice = note_memory;
    context->monitor->user = &more;
    Bits set[LARGE / WORD_BITS + 1];
    REQUIRE(run(context, &graph, &store, settings, least, set).bound > 5 && more > 0);
    REQUIRE_EQUAL(run(context, &graph, &store, settings, least + more, set).bound, 5);
    store_close(&store);
    graph_release(&graph);
}

/* The clique's vertices have the lowest degrees, so the densest part lacks it. */
TEST(clique, windows_find_a_local_clique_beside_a_denser_part) {
    enum { SIZE = 12, FIRST = LARGE - SIZE, EDGES = 16 * LARGE };
    Random random = random_seeded(9);
    Arena arena = arena_open(context);
    Edge *edges = ARENA_ARRAY(&arena, Edge, EDGES);
    REQUIRE(edges != NULL);
    for (Vertex i = 0; i < EDGES; i++)
        edges[i] = i < SIZE * SIZE ? (Edge){FIRST + i / SIZE, FIRST + i % SIZE}
                                   : (Edge){i % FIRST, random_below(&random, FIRST)};
    Graph graph = graph_of_edges(context, LARGE, edges, EDGES);
    Store store;
    store_graph(context, &graph, NULL, &store);
    const SolveSettings settings = settings_for("auto", &graph);
    const SolveResult result =
        run(context, &graph, &store, settings, solve_least_bytes(&store.header, &settings),
            (Bits[LARGE / WORD_BITS + 1]){0});
    REQUIRE(result.size == SIZE && result.stop == STOP_STALLED);
    store_close(&store);
    graph_release(&graph);
    arena_close(&arena);
}

TEST(clique, a_start_is_kept_and_the_bound_holds_wherever_the_effort_stops) {
    Random random = random_seeded(6);
    Graph graph = haystack(context, &random, PLANTED, 2 * PLANTED);
    Store store;
    store_graph(context, &graph, NULL, &store);
    SolveSettings settings = settings_for("auto", &graph);
    for (unsigned round = 0; round < 12; round++) {
        Bits set[LARGE / WORD_BITS + 1] = {0};
        settings.has_initial = round % 3 == 0;
        settings.work_limit = (Work)round * round * round * 2000;
        bits_add(set, 1);
        bits_add(set, 242);
        const SolveResult result = run(context, &graph, &store, settings,
                                       round % 2 ? solve_least_bytes(&store.header, &settings) : 0, set);
        REQUIRE(result.bound >= PLANTED && (!settings.has_initial || result.size == PLANTED));
    }
    store_close(&store);
    graph_release(&graph);
}

TEST(clique, branching_stops_with_its_effort) {
    enum { VERTICES = 300 };
    Random random = random_seeded(7);
    Graph graph = random_graph(context, &random, VERTICES, 110000, VERTICES);
    Effort effort = effort_of(context, 1 << 20);
    DegeneracyOrder order;
    REQUIRE_OK(degeneracy_order_build(context, &graph, NULL, &random, &effort, &order));
    BitSubgraph subgraph = bit_subgraph_open(&graph.arena, &order.earlier, VERTICES);
    bit_subgraph_load(&subgraph, graph_list(&order.earlier, VERTICES - 1),
                      graph_degree(&order.earlier, VERTICES - 1), &effort);
    Weight best = 0;
    REQUIRE(branch_and_bound(&subgraph, &best, &effort) > best && effort.stop == STOP_WORK_LIMIT);
    graph_release(&order.earlier);
    graph_release(&graph);
}

/* Branching cannot settle a dense block. Alone it is solved as a complement, and four as neighbourhoods. */
TEST(clique, the_algorithm_takes_over_in_dense_blocks_of_a_sparse_graph) {
    enum { BLOCK = 160, BLOCKS = 4, VERTICES = 3000 };
    Random random = random_seeded(8);
    Graph block = random_graph(context, &random, BLOCK, 40000, BLOCK);
    Edge *edges = ARENA_ARRAY(&block.arena, Edge, BLOCKS * graph_arcs(&block));
    REQUIRE(edges != NULL);
    size_t count = 0;
    for (Vertex first = 0; first < BLOCKS * BLOCK; first += BLOCK)
        for (Vertex v = 0; v < BLOCK; v++)
            FOR_NEIGHBOURS (u, &block, v) edges[count++] = (Edge){first + u, first + v};
    const Graph graphs[] = {graph_of_edges(context, BLOCK, edges, count / BLOCKS),
                            graph_of_edges(context, VERTICES, edges, count / BLOCKS),
                            graph_of_edges(context, VERTICES, edges, count)};
    SolveSettings settings = settings_for("pls", &block);
    for (size_t i = 0; i < COUNT_OF(graphs); i++) {
        Graph graph = graphs[i];
        Store store;
        store_graph(context, &graph, NULL, &store);
        settings.work_limit = i ? 1 << 28 : 1 << 20;
        const SolveResult result =
            run(context, &graph, &store, settings, 0, (Bits[VERTICES / WORD_BITS + 1]){0});
        REQUIRE_EQUAL(result.stop, i ? STOP_TARGET : STOP_WORK_LIMIT);
        settings.has_target = true;
        settings.target = result.weight;
        store_close(&store);
        graph_release(&graph);
    }
    graph_release(&block);
}

TEST(clique, only_allowed_vertices_are_taken_and_the_bound_is_their_subgraphs) {
    Random random = random_seeded(10);
    for (unsigned round = 0; round < 60; round++) {
        Graph graph = random_graph(context, &random, SMALL, 300, SMALL), part;
        if (round % 2) add_random_weights(&graph, &random, 50);
        Store store;
        store_graph(context, &graph, NULL, &store);
        const Bits allowed = round ? random_next(&random) % ((Bits)1 << SMALL) : 0;
        Vertex members[SMALL], count = 0;
        FOR_BITS (v, &allowed, 0, SMALL) members[count++] = v;
        REQUIRE_OK(graph_induce(context, &graph, members, count, (Vertex[SMALL]){0}, &part));
        SolveSettings settings = settings_for(round % 3 ? "auto" : "arw", &graph);
        settings.allowed = &allowed;
        settings.work_limit = round % 5 ? UNLIMITED_WORK : 1;
        Bits set;
        const SolveResult result = run(context, &graph, &store, settings, 0, &set);
        const Weight optimum = brute_force_clique(context, &part);
        REQUIRE((set & ~allowed) == 0 && result.bound >= optimum);
        if (round % 3 && round % 5) REQUIRE(result.weight == optimum && result.bound == optimum);
        FOR_BITS (v, &allowed, 0, SMALL) {
            Vertex adjacent = 0;
            FOR_BITS (u, &set, 0, SMALL) adjacent += graph_adjacent(&graph, u, v);
            REQUIRE(adjacent < result.size);
        }
        store_close(&store);
        graph_release(&part);
        graph_release(&graph);
    }
}

TEST(clique, streaming_keeps_to_the_allowed_vertices) {
    Random random = random_seeded(11);
    Graph graph = haystack(context, &random, PLANTED, 0);
    Store store;
    store_graph(context, &graph, NULL, &store);
    Bits allowed[LARGE / WORD_BITS + 1] = {0}, set[LARGE / WORD_BITS + 1];
    bits_add(allowed, 1);
    bits_complement(allowed, LARGE);
    SolveSettings settings = settings_for("auto", &graph);
    settings.allowed = allowed;
    const SolveResult result =
        run(context, &graph, &store, settings, solve_least_bytes(&store.header, &settings), set);
    REQUIRE(result.out_of_core && result.size == PLANTED - 1 && result.stop == STOP_OPTIMAL &&
            !bits_has(set, 1));
    store_close(&store);
    graph_release(&graph);
}

/* Vertex 0 has no neighbours, and the list of the hub, vertex 1, is larger than the whole budget. */
TEST(clique, a_hub_that_cannot_be_loaded_is_still_in_the_clique) {
    enum { VERTICES = 1200000, HUB_WEIGHT = 1000000000, HEAVY_LEAF = VERTICES / 2 };
    Graph graph;
    REQUIRE_OK(graph_allocate(context, VERTICES, (ArcCount)2 * (VERTICES - 2), true, &graph));
    graph.offsets[2] = VERTICES - 2;
    for (Vertex v = 2; v < VERTICES; v++) {
        graph.neighbours[v - 2] = v;
        graph.neighbours[graph.offsets[v]] = 1;
        graph.offsets[v + 1] = graph.offsets[v] + 1;
        graph.weights[v] = v == HEAVY_LEAF ? 7 : 1;
    }
    graph.weights[1] = HUB_WEIGHT;
    Store store;
    store_graph(context, &graph, NULL, &store);
    Bits *set = bits_allocate(&graph.arena, VERTICES);
    for (int round = 0; round < 2; round++) {
        SolveSettings settings = settings_for(graph.weights ? "auto" : "wao", &graph);
        const size_t least = solve_least_bytes(&store.header, &settings);
        REQUIRE(least < VERTICES * sizeof(Vertex));
        REQUIRE_EQUAL(run(context, &graph, &store, settings, least, set).weight,
                      graph.weights ? HUB_WEIGHT + 7 : 2);
        graph.weights = NULL;
    }
    store_close(&store);
    graph_release(&graph);
}
