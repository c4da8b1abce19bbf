#include "bound/bound.h"
#include "bound/relaxation.h"
#include "exact/exact.h"

#include "support/samples.h"

enum { MOST = 30, LARGE = 6000 };

static Weight bound_within(Context *context, const Graph *graph, Work work) {
    bool set[LARGE] = {0};
    Effort effort = effort_of(context, work);
    Task task = task_start(context, graph, &effort, 1, set);
    REQUIRE_OK(tighten_bound(&task));
    return task.bound;
}

/* The heaviest set under the row's factors must keep to its limit. */
static void require_valid(const Graph *graph, Inequality row) {
    Weight factors[MOST] = {0};
    for (Vertex i = 0; i < row.size; i++) factors[row.members[i]] += row.factors[i];
    Graph weighted = *graph;
    weighted.weights = factors;
    REQUIRE(brute_force_optimum(&weighted) <= row.limit);
}

TEST(bound, every_cut_holds_for_every_set) {
    Random random = random_seeded(1);
    unsigned cuts = 0, with_factors = 0;
    for (unsigned round = 0; round < 150; round++) {
        Graph graph = random_graph(context, &random, 20, 30 + round % 50, 20);
        if (round & 1) add_random_weights(&graph, &random, 3);
        Effort effort = effort_of(context, UNLIMITED_WORK);
        Relaxation relaxation;
        REQUIRE_OK(relaxation_open(context, &graph, NULL, NULL, NULL, ROWS_ALL, &effort, &relaxation));
        while (relaxation.rounds < 8) REQUIRE_OK(relaxation_advance(&relaxation, &effort));
        REQUIRE(relaxation.value >= (double)brute_force_optimum(&graph));
        const RowPool *pool = &relaxation.program.pool;
        for (size_t r = 0, term = 0; r < pool->count; term += pool->rows[r++].size) {
            const Inequality row = row_pool_at(pool, r, term);
            require_valid(&graph, row);
            cuts += row.limit > 1;
            with_factors += row.factors[0] > 1;
        }
        relaxation_close(&relaxation);
        graph_release(&graph);
    }
    REQUIRE(cuts > 300 && with_factors > 10);
}

TEST(bound, holds_wherever_it_stops) {
    Random random = random_seeded(2);
    for (unsigned round = 0; round < 600; round++) {
        Graph graph = sample_graph(context, &random, 24, round & 1);
        const Weight optimum = brute_force_optimum(&graph);
        const Work work = round % 8 < 2 ? UNLIMITED_WORK : random_below(&random, 1U << round % 19);
        REQUIRE(bound_within(context, &graph, work) >= optimum);
        Effort effort = effort_of(context, work);
        Weight bound;
        REQUIRE_OK(clique_cover_bound(context, &graph, &effort, &bound));
        REQUIRE(bound >= optimum);
        graph_release(&graph);
    }
}

TEST(bound, holds_for_weights_that_floats_cannot_tell_apart) {
    Random random = random_seeded(3);
    for (unsigned round = 0; round < 100; round++) {
        Graph graph = sample_graph(context, &random, 16, true);
        for (Vertex v = 0; v < graph.vertices; v++)
            graph.weights[v] += MAX_TOTAL_WEIGHT / graph.vertices - 101;
        REQUIRE(bound_within(context, &graph, 1 << 18) >= brute_force_optimum(&graph));
        graph_release(&graph);
    }
}

/* Cliques alone give half of the vertices, and the chain leaves no component to round down. */
TEST(bound, is_tight_on_a_chain_of_odd_cycles) {
    enum { LENGTH = 7, CYCLES = 300, VERTICES = LENGTH * CYCLES };
    static Edge edges[VERTICES + CYCLES];
    size_t count = 0;
    for (Vertex v = 0; v < VERTICES; v++) edges[count++] = (Edge){v, v - v % LENGTH + (v + 1) % LENGTH};
    for (Vertex v = LENGTH; v < VERTICES; v += LENGTH) edges[count++] = (Edge){v, v - 4};
    Graph graph = graph_of_edges(context, VERTICES, edges, count);
    REQUIRE_EQUAL(bound_within(context, &graph, UNLIMITED_WORK), 3 * CYCLES);
    graph_release(&graph);
}

TEST(bound, goes_on_after_pauses_within_its_estimate) {
    Random random = random_seeded(4);
    Graph graph = random_graph(context, &random, LARGE, (size_t)3 * LARGE, 12);
    const Weight greedy = bound_within(context, &graph, 8 * graph_arcs(&graph));
    Context tight;
    REQUIRE_OK(context_fork(context, relaxation_bytes(LARGE), 2, &tight));
    Effort effort = effort_of(context, UNLIMITED_WORK);
    Relaxation relaxation;
    REQUIRE_OK(relaxation_open(&tight, &graph, NULL, NULL, NULL, ROWS_ALL, &effort, &relaxation));
    while (relaxation.rounds < 8) {
        effort = effort_of(context, 100000);
        REQUIRE_OK(relaxation_advance(&relaxation, &effort));
    }
    REQUIRE(relaxation.value < 0.95 * (double)greedy);
    relaxation_close(&relaxation);
    REQUIRE_OK(context_join(context, &tight, STATUS_OK));
    graph_release(&graph);
}

TEST(bound, is_near_the_optimum_of_sparse_graphs) {
    enum { VERTICES = 150 };
    Random random = random_seeded(5);
    for (unsigned round = 0; round < 12; round++) {
        Graph graph = random_graph(context, &random, VERTICES, (size_t)3 * VERTICES, 12);
        if (round & 1) add_random_weights(&graph, &random, 100);
        bool set[VERTICES] = {0};
        Effort effort = effort_of(context, UNLIMITED_WORK);
        Task task = task_start(context, &graph, &effort, 1, set);
        REQUIRE_OK(solve_exactly(&task));
        const Weight bound = bound_within(context, &graph, UNLIMITED_WORK);
        REQUIRE(bound >= task.weight && bound <= task.weight + task.weight / 40);
        graph_release(&graph);
    }
}
