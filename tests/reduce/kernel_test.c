#include "reduce/kernel.h"

#include "support/samples.h"

enum { MOST = 26, LARGE = 20000 };

static const Rule EACH_RULE[] = {RULE_PENDANT,    RULE_SIMPLICIAL,    RULE_FOLD,     RULE_DOMINATION,
                                 RULE_UNCONFINED, RULE_TWIN,          RULE_FUNNEL,   RULE_FOUR_CYCLE,
                                 RULE_LP,         RULE_NEIGHBOURHOOD, RULE_STRUCTION};

static void require_simple(const Graph *graph) {
    for (Vertex v = 0; v < graph->vertices; v++) {
        const Vertex *list = graph_list(graph, v);
        bool is_sound = graph_weight(graph, v) >= 0;
        for (Vertex i = 0; i < graph_degree(graph, v); i++) {
            is_sound &= list[i] < graph->vertices && list[i] != v && (!i || list[i - 1] < list[i]);
            bool is_returned = false;
            FOR_NEIGHBOURS (u, graph, list[i]) is_returned |= u == v;
            is_sound &= is_returned;
        }
        REQUIRE(is_sound);
    }
}

static void check_lift_and_projection(const Kernel *kernel, Random *random, bool *set, bool *kernel_set) {
    require_simple(&kernel->graph);
    sample_set(&kernel->graph, random, kernel_set);
    const Weight lifted = kernel_lift(kernel, kernel_set, set);
    REQUIRE(is_maximal_independent(kernel->input, set));
    REQUIRE_EQUAL(lifted, graph_set_weight(kernel->input, set));
    REQUIRE(lifted >= graph_set_weight(&kernel->graph, kernel_set) + kernel->offset);
    sample_set(kernel->input, random, set);
    REQUIRE_OK(kernel_project(kernel, set, kernel_set));
    REQUIRE(is_independent(&kernel->graph, kernel_set));
}

/* Returns how many vertices the rules removed. */
static Vertex check_rules(Context *context, const Graph *graph, Rules rules, Work work, Random *random) {
    Effort effort = effort_of(context, work);
    Kernel kernel;
    REQUIRE_OK(kernel_reduce(context, graph, rules, &effort, &kernel));
    REQUIRE_EQUAL(brute_force_optimum(&kernel.graph) + kernel.offset, brute_force_optimum(graph));
    bool set[MOST], kernel_set[MOST];
    check_lift_and_projection(&kernel, random, set, kernel_set);
    const Rules lossy = RULE_UNCONFINED | RULE_FOUR_CYCLE;
    if (!(rules & lossy))
        REQUIRE(graph_set_weight(&kernel.graph, kernel_set) + kernel.offset >= graph_set_weight(graph, set));
    const Vertex removed = graph->vertices - kernel.graph.vertices;
    kernel_release(&kernel);
    return removed;
}

TEST(kernel, rules_are_exact_on_every_graph_of_six_vertices) {
    Random random = random_seeded(1);
    for (uint64_t mask = 0; mask < 1 << 15; mask++) {
        Graph graph = graph_of_mask(context, 6, mask);
        check_rules(context, &graph, RULES_ALL, UNLIMITED_WORK, &random);
        check_rules(context, &graph, EACH_RULE[mask % COUNT_OF(EACH_RULE)], UNLIMITED_WORK, &random);
        add_random_weights(&graph, &random, 4);
        check_rules(context, &graph, RULES_ALL, UNLIMITED_WORK, &random);
        graph_release(&graph);
    }
}

TEST(kernel, each_rule_alone_applies_and_is_exact) {
    Random random = random_seeded(2);
    for (size_t i = 0; i < 2 * COUNT_OF(EACH_RULE); i++) {
        const Rule rule = EACH_RULE[i / 2];
        const bool weighted = i % 2;
        if (rule == (weighted ? RULE_FOUR_CYCLE : RULE_NEIGHBOURHOOD)) continue;
        Vertex applied = 0;
        for (unsigned round = 0; round < 1200; round++) {
            Graph graph = sample_graph(context, &random, 18, weighted);
            applied += check_rules(context, &graph, rule, UNLIMITED_WORK, &random) >
                       check_rules(context, &graph, 0, UNLIMITED_WORK, &random);
            graph_release(&graph);
        }
        REQUIRE(applied >= 10);
    }
}

TEST(kernel, any_rules_are_exact_wherever_they_stop) {
    Random random = random_seeded(3);
    for (unsigned round = 0; round < 12000; round++) {
        Graph graph = sample_graph(context, &random, MOST, round & 1);
        const Rules rules = round & 2 ? RULES_ALL : random_below(&random, 2 * RULES_EXHAUSTIVE);
        check_rules(context, &graph, rules, round & 12 ? UNLIMITED_WORK : random_below(&random, 600),
                    &random);
        graph_release(&graph);
    }
}

TEST(kernel, large_graphs_reduce_within_the_estimate) {
    Random random = random_seeded(4);
    Arena arena = arena_open(context);
    bool *set = ARENA_ARRAY(&arena, bool, LARGE), *kernel_set = ARENA_ARRAY(&arena, bool, LARGE);
    for (unsigned round = 0; round < 12; round++) {
        Graph graph =
            random_graph(context, &random, LARGE, (size_t)LARGE * (6 + round) / 4, round & 2 ? 40 : LARGE);
        if (round & 1) add_random_weights(&graph, &random, 20);
        Context tight;
        REQUIRE_OK(context_fork(context, kernel_bytes(LARGE, graph_arcs(&graph), round & 1, 1), 1, &tight));
        Effort effort = effort_of(context, UNLIMITED_WORK);
        Kernel kernel;
        REQUIRE_OK(kernel_reduce(&tight, &graph, RULES_ALL, &effort, &kernel));
        REQUIRE(kernel.graph.vertices < LARGE);
        check_lift_and_projection(&kernel, &random, set, kernel_set);
        kernel_release(&kernel);
        REQUIRE_OK(context_join(context, &tight, STATUS_OK));
        graph_release(&graph);
    }
    arena_close(&arena);
}

static Vertex kernel_size(Context *context, const Graph *graph, Rules rules, Work *work) {
    Effort effort = effort_of(context, UNLIMITED_WORK);
    Kernel kernel;
    REQUIRE_OK(kernel_reduce(context, graph, rules, &effort, &kernel));
    const Vertex vertices = kernel.graph.vertices;
    kernel_release(&kernel);
    *work = effort.work;
    return vertices;
}

/* All halves is a best solution of the relaxation here, and so is either side. */
TEST(kernel, the_lp_leaves_no_half_that_can_be_rounded) {
    const Edge hexagon_and_triangle[] = {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5},
                                         {5, 0}, {6, 7}, {7, 8}, {8, 6}, {0, 6}};
    Graph graph = graph_of_edges(context, 9, hexagon_and_triangle, COUNT_OF(hexagon_and_triangle));
    Work work;
    REQUIRE_EQUAL(kernel_size(context, &graph, RULE_LP, &work), 3);
    graph_release(&graph);
}

typedef enum { SHAPE_BICLIQUE, SHAPE_WHEEL, SHAPE_SPOKES, SHAPE_HUB_PAIRS, SHAPES } Shape;

static size_t edges_at(Shape shape, Vertex v, Vertex vertices, Random *random, Edge *edges) {
    enum { HUBS = 8 };
    const Vertex next = v + 1 < vertices ? v + 1 : HUBS, far = HUBS + random_below(random, vertices - HUBS);
    if (v < HUBS) return 0;
    switch (shape) {
    case SHAPE_BICLIQUE:
        for (Vertex hub = 0; hub < HUBS; hub++) edges[hub] = (Edge){v, hub};
        return HUBS;
    case SHAPE_WHEEL:
        edges[0] = (Edge){v, 0};
        edges[1] = (Edge){v, next};
        return 2;
    case SHAPE_SPOKES: /* each odd vertex folds an even one, and its random neighbours, into the hub */
        for (Vertex i = 0; i < 4; i++)
            edges[i] = (Edge){v, (HUBS + random_below(random, vertices - HUBS)) & ~1U};
        if (v % 2 == 0) return 4;
        edges[1] = (Edge){v, 0};
        return 2;
    default:
        edges[0] = (Edge){v, far % HUBS};
        edges[1] = (Edge){v, v % HUBS};
        edges[2] = (Edge){v, far};
        return 3;
    }
}

static Work work_for(Context *context, Shape shape, Vertex vertices, bool weighted) {
    Random random = random_seeded(5);
    Arena arena = arena_open(context);
    Edge *edges = ARENA_ARRAY(&arena, Edge, (size_t)8 * vertices);
    REQUIRE(edges != NULL);
    size_t count = 0;
    for (Vertex v = 0; v < vertices; v++) count += edges_at(shape, v, vertices, &random, edges + count);
    Graph graph = graph_of_edges(context, vertices, edges, count);
    if (weighted) add_random_weights(&graph, &random, 10);
    Work work;
    kernel_size(context, &graph, RULES_ALL | RULES_EXHAUSTIVE, &work);
    graph_release(&graph);
    arena_close(&arena);
    return work;
}

/* Quadratic work would grow 64 times. */
TEST(kernel, work_is_near_linear_on_hubs_and_bicliques) {
    for (Shape shape = 0; shape < SHAPES; shape++)
        for (unsigned weighted = 0; weighted < 2; weighted++)
            REQUIRE(work_for(context, shape, 40000, weighted) <
                    20 * work_for(context, shape, 5000, weighted));
}

TEST(kernel, a_graph_that_does_not_reduce_is_not_copied) {
    Random random = random_seeded(6);
    Graph graph = random_graph(context, &random, LARGE, (size_t)20 * LARGE, LARGE);
    Effort effort = effort_of(context, UNLIMITED_WORK);
    const size_t available = memory_available(context);
    Kernel kernel;
    REQUIRE_OK(kernel_reduce(context, &graph, RULES_ALL, &effort, &kernel));
    REQUIRE(kernel.graph.neighbours == graph.neighbours);
    REQUIRE_EQUAL(memory_available(context), available);
    REQUIRE(effort.work < 4 * graph_arcs(&graph));
    kernel_release(&kernel);
    graph_release(&graph);
}

/* Twins beside the hub's neighbours bring its degree down while the pass, which passed it over, is running.
 */
TEST(kernel, a_hub_is_not_its_own_twin) {
    enum { SQUARES = 5000, VERTICES = 3 + 4 * SQUARES };
    Arena arena = arena_open(context);
    Edge *edges = ARENA_ARRAY(&arena, Edge, 3 + 5 * SQUARES), *end = edges;
    REQUIRE(edges != NULL);
    for (Vertex v = 0; v < 3; v++) *end++ = (Edge){v, (v + 1) % 3};
    for (Vertex first = 3; first < VERTICES; first += 4) {
        *end++ = (Edge){0, first};
        for (Vertex i = 0; i < 4; i++) *end++ = (Edge){first + i, first + (i + 1) % 4};
    }
    Graph graph = graph_of_edges(context, VERTICES, edges, (size_t)(end - edges));
    Effort effort = effort_of(context, UNLIMITED_WORK);
    Kernel kernel;
    REQUIRE_OK(kernel_reduce(context, &graph, RULE_TWIN, &effort, &kernel));
    REQUIRE_EQUAL(kernel.offset, 2 * SQUARES);
    REQUIRE_EQUAL(kernel.graph.vertices, 3);
    kernel_release(&kernel);
    graph_release(&graph);
    arena_close(&arena);
}

TEST(kernel, a_dense_biclique_goes_by_twins_of_any_degree) {
    enum { FEW = 100, MANY = 4200 };
    static Edge edges[FEW * MANY];
    for (Vertex i = 0; i < COUNT_OF(edges); i++) edges[i] = (Edge){i / MANY, FEW + i % MANY};
    Graph graph = graph_of_edges(context, FEW + MANY, edges, COUNT_OF(edges));
    graph.weights = ARENA_ARRAY(&graph.arena, Weight, graph.vertices);
    for (Vertex v = 0; v < graph.vertices; v++) graph.weights[v] = v < FEW ? MANY : 1;
    Effort effort = effort_of(context, UNLIMITED_WORK);
    Kernel kernel;
    REQUIRE_OK(kernel_reduce(context, &graph, RULE_TWIN, &effort, &kernel));
    REQUIRE(kernel.graph.vertices == 0 && kernel.offset == (Weight)FEW * MANY);
    kernel_release(&kernel);
    graph_release(&graph);
}
