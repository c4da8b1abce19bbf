#include "search/cutting.h"
#include "search/greedy.h"
#include "search/online_rules.h"
#include "search/portfolio.h"
#include "search/quick_peeling.h"
#include "search/trials.h"

#include <string.h>

enum { MOST = 60 };

TEST(greedy, every_kind_extends_a_set_to_a_maximal_one_with_any_effort) {
    for (unsigned index = 0; index < 400; index++) {
        Graph graph = nth_graph(context, index / 4, MOST, false);
        Random random = random_seeded(index);
        Effort effort = effort_of(context, random_below(&random, 2) ? 40 : UNLIMITED_WORK);
        bool start[MOST] = {false}, set[MOST];
        if (random_below(&random, 2)) draw_set(&graph, &random, start);
        memcpy(set, start, sizeof set);
        REQUIRE_OK(greedy_extend(context, &graph, (Greedy)(index % 4), &random, &effort, set));
        REQUIRE(is_maximal_independent(&graph, set));
        for (Vertex v = 0; v < graph.vertices; v++) REQUIRE(set[v] || !start[v]);
        graph_release(&graph);
    }
}

TEST(greedy, least_degree_and_quick_peeling_are_optimal_on_trees) {
    for (unsigned seed = 0; seed < 100; seed++) {
        enum { VERTICES = 24 };
        Random random = random_seeded(seed);
        Edge edges[VERTICES - 1];
        for (Vertex v = 1; v < VERTICES; v++) edges[v - 1] = (Edge){v, random_below(&random, v)};
        Graph tree = graph_of_edges(context, VERTICES, edges, COUNT_OF(edges));
        Effort effort = effort_of(context, UNLIMITED_WORK);
        bool set[VERTICES] = {false};
        REQUIRE_OK(greedy_extend(context, &tree, GREEDY_LEAST_DEGREE, &random, &effort, set));
        REQUIRE_EQUAL(graph_set_weight(&tree, set), brute_force_optimum(&tree));
        const Task peeled =
            run_solver(context, solve_by_quick_peeling, &tree, (SolverTrial){0}, (bool[VERTICES]){false});
        REQUIRE_EQUAL(peeled.weight, graph_set_weight(&tree, set));
        REQUIRE_EQUAL(peeled.bound, peeled.weight);
        graph_release(&tree);
    }
}

TEST(greedy, a_matching_bounds_within_half_of_the_lightest_cover) {
    for (unsigned index = 0; index < 100; index++) {
        Graph graph = nth_graph(context, index / 2, 20, index % 2);
        Effort effort = effort_of(context, UNLIMITED_WORK);
        Task task = task_start(context, &graph, &effort, 1, (bool[MOST]){false});
        const Weight total = task.bound, optimum = brute_force_optimum(&graph);
        REQUIRE_OK(bound_by_greedy_matching(&task));
        REQUIRE(task.bound >= optimum);
        if (!graph.weights) REQUIRE(2 * (total - task.bound) >= total - optimum);
        graph_release(&graph);
    }
}

TEST(greedy, quick_peeling_gives_a_maximal_set_and_a_true_bound_with_any_effort) {
    for (unsigned index = 0; index < 300; index++) {
        Graph graph = nth_graph(context, index, 22, false);
        const SolverTrial trial = {.work_limit = index % 2 ? index : UNLIMITED_WORK,
                                   .bytes = quick_peeling_bytes};
        const Task task = run_solver(context, solve_by_quick_peeling, &graph, trial, (bool[MOST]){false});
        REQUIRE(task.bound >= brute_force_optimum(&graph));
        graph_release(&graph);
    }
}

TEST(greedy, quick_peeling_comes_within_two_percent_on_a_sparse_graph) {
    enum { VERTICES = 4000 };
    Random random = random_seeded(1);
    Graph graph = random_graph(context, &random, VERTICES, (size_t)2 * VERTICES, 12);
    const SolverTrial trial = {.work_limit = UNLIMITED_WORK};
    const Task best = run_solver(context, portfolio_solve, &graph, trial, (bool[VERTICES]){false});
    const Task quick = run_solver(context, solve_by_quick_peeling, &graph, trial, (bool[VERTICES]){false});
    REQUIRE(quick.weight >= best.bound - best.bound / 50);
    graph_release(&graph);
}

TEST(cut, relative_cutting_spares_a_hub_whose_neighbours_are_cut) {
    /* Vertices 0, 1 and 2 have degrees 6, 5 and 4, and 3 is next to all three. Vertex 4 has two leaves. */
    const Edge edges[] = {{0, 3},  {1, 3},  {2, 3},  {0, 5},  {0, 6},  {0, 7},  {0, 8},  {0, 9}, {1, 10},
                          {1, 11}, {1, 12}, {1, 13}, {2, 14}, {2, 15}, {2, 16}, {4, 17}, {4, 18}};
    Graph graph = graph_of_edges(context, 19, edges, COUNT_OF(edges));
    Random random = random_seeded(1);
    bool above[19] = {false}, highest[19] = {false}, relative[19] = {false};
    cut_above_degree(&graph, 4, above);
    REQUIRE_OK(cut_highest(context, &graph, 4, &random, highest));
    REQUIRE_OK(cut_relative(context, &graph, 4, &random, relative));
    for (Vertex v = 0; v < graph.vertices; v++) {
        REQUIRE_EQUAL(above[v], v < 2);
        REQUIRE_EQUAL(highest[v], v < 4);
        REQUIRE_EQUAL(relative[v], v < 3 || v == 4);
    }
    graph_release(&graph);
}

TEST(rules, the_first_pass_loses_nothing) {
    Weight fixed = 0;
    for (unsigned index = 0; index < 600; index++) {
        Graph graph = nth_graph(context, index / 2, 18, index % 2);
        bool is_removed[MOST] = {false}, set[MOST] = {false};
        OnlineRules rules;
        REQUIRE_OK(online_rules_open(&graph.arena, &graph, is_removed, &rules));
        online_rules_first_pass(&rules, set);
        REQUIRE(is_independent(&graph, set));
        REQUIRE_EQUAL(graph_set_weight(&graph, set) + optimum_without(context, &graph, is_removed),
                      brute_force_optimum(&graph));
        fixed += graph_arcs(&graph) && graph_set_weight(&graph, set);
        graph_release(&graph);
    }
    REQUIRE(fixed > 100);
}

TEST(rules, a_search_fixes_a_path_that_one_pass_does_not) {
    enum { VERTICES = 41 };
    Edge edges[VERTICES - 1];
    /* Both ends have the highest ids, so that a pass in order of ids meets them last. */
    for (Vertex v = 2; v < VERTICES; v++) edges[v - 2] = (Edge){v, v - 2};
    edges[VERTICES - 2] = (Edge){0, 1};
    Graph path = graph_of_edges(context, VERTICES, edges, COUNT_OF(edges));
    Effort effort = effort_of(context, UNLIMITED_WORK);
    bool is_removed[VERTICES] = {false}, set[VERTICES] = {false};
    OnlineRules rules;
    REQUIRE_OK(online_rules_open(&path.arena, &path, is_removed, &rules));
    online_rules_first_pass(&rules, set);
    Arw *arw;
    REQUIRE_OK(arw_open(context, &path, 1, &arw));
    arw_load(arw, set);
    online_rules_attach(&rules, arw);
    REQUIRE(!is_removed[0]);
    arw_iterate(arw, 5000, &effort);
    for (Vertex v = 0; v < VERTICES; v++) REQUIRE(is_removed[v]);
    REQUIRE_EQUAL(arw_weight(arw), 21);
    arw_close(arw);
    graph_release(&path);
}
