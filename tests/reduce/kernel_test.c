#include "reduce/kernel.h"

#include "support/samples.h"

enum { MOST = 26, LARGE = 20000 };

static const Rule EACH_RULE[] = {RULE_PENDANT,    RULE_SIMPLICIAL,   RULE_FOLD,   RULE_DOMINATION,
                                 RULE_UNCONFINED, RULE_TWIN,         RULE_FUNNEL, RULE_FOUR_CYCLE,
                                 RULE_LP,         RULE_NEIGHBOURHOOD};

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
