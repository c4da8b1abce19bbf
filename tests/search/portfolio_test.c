#include "search/arw.h"
#include "search/methods.h"
#include "search/portfolio.h"
#include "search/search.h"
#include "search/trials.h"
#include "search/while_reducing.h"
#include "support/stored_tasks.h"

#include <string.h>

static size_t least_search_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)weighted;
    return search_bytes(vertices, arcs, threads);
}

static bool *first_fit_set(Graph *graph) {
    bool *set = ARENA_ARRAY(&graph->arena, bool, graph->vertices);
    REQUIRE(set);
    graph_complete_set(graph, set);
    return set;
}

TEST(portfolio, a_lattice_becomes_one_perfect_crystal) {
    enum { SIDE = 60 };
    Graph graph = triangular_torus(context, SIDE);
    Random random = random_seeded(1);
    bool set[SIDE * SIDE];
    draw_set(&graph, &random, set);
    const SolverTrial trial = {.work_limit = 1000 * graph_extent(&graph), .threads = 2};
    REQUIRE_EQUAL(run_solver(context, portfolio_solve, &graph, trial, set).weight, SIDE * SIDE / 3);
    graph_release(&graph);
}

TEST(portfolio, the_search_proves_each_component_of_an_unreduced_graph) {
    enum { PARTS = 40, EACH = 20, EDGES = 70 };
    static Edge edges[PARTS * EDGES];
    Random random = random_seeded(1);
    Weight optimum = 0;
    for (size_t part = 0; part < PARTS; part++) {
        Edge *own = edges + part * EDGES;
        for (size_t i = 0; i < EDGES; i++)
            own[i] = (Edge){random_below(&random, EACH), random_below(&random, EACH)};
        Graph alone = graph_of_edges(context, EACH, own, EDGES);
        optimum += brute_force_optimum(&alone);
        graph_release(&alone);
        for (size_t i = 0; i < EDGES; i++)
            own[i] = (Edge){own[i].u * PARTS + (Vertex)part, own[i].v * PARTS + (Vertex)part};
    }
    Graph graph = graph_of_edges(context, PARTS * EACH, edges, COUNT_OF(edges));
    const SolverTrial trial = {.work_limit = UNLIMITED_WORK, .threads = 2, .seed = 1};
    const Task task = run_solver(context, search_solve, &graph, trial, first_fit_set(&graph));
    REQUIRE_EQUAL(task.weight, optimum);
    REQUIRE_EQUAL(task.bound, optimum);
    graph_release(&graph);
}

/* Little memory makes many small balls of the first graph, and leaves no room for the second's cores. */
TEST(portfolio, the_search_gains_and_repeats_with_little_or_ample_memory) {
    for (unsigned index = 0; index < 6; index++) {
        const bool is_local = index < 2, is_tight = index < 4;
        const Vertex vertices = is_local ? 20000 : 60000;
        Random random = random_seeded(index);
        Graph graph = random_graph(context, &random, vertices, (size_t)vertices * (is_local ? 4 : 9),
                                   is_local ? 20 : vertices);
        if (index % 2) add_random_weights(&graph, &random, 200);
        bool *set = first_fit_set(&graph), *again = first_fit_set(&graph);
        const Weight before = graph_set_weight(&graph, set);
        const SolverTrial trial = {.work_limit = (is_local ? 60 : 16) * graph_extent(&graph),
                                   .threads = 2,
                                   .bytes = is_tight ? least_search_bytes : NULL};
        REQUIRE(run_solver(context, search_solve, &graph, trial, set).weight > before + before / 25);
        run_solver(context, search_solve, &graph, trial, again);
        REQUIRE(memcmp(set, again, vertices) == 0);
        graph_release(&graph);
    }
}

/* In a narrower band, plain ARW too can reach the best known set. */
TEST(portfolio, it_beats_plain_arw_at_equal_work) {
    enum { VERTICES = 5000 };
    for (unsigned weighted = 0; weighted < 2; weighted++) {
        Random random = random_seeded(weighted);
        Graph graph = random_graph(context, &random, VERTICES, (size_t)5 * VERTICES, 100);
        if (weighted) add_random_weights(&graph, &random, 200);
        const SolverTrial trial = {.work_limit = 400 * graph_extent(&graph)};
        const Task plain = run_solver(context, arw_solve, &graph, trial, (bool[VERTICES]){false});
        REQUIRE(run_solver(context, portfolio_solve, &graph, trial, (bool[VERTICES]){false}).weight >
                plain.weight);
        graph_release(&graph);
    }
}

/* The search out of core gives its windows such allowances. */
TEST(portfolio, every_small_allowance_gains_and_is_kept) {
    enum { VERTICES = 20000 };
    Random random = random_seeded(1);
    Graph graph = random_graph(context, &random, VERTICES, (size_t)7 * VERTICES, 12);
    const Work passes[] = {3, 5, 9, 12, 16, 40};
    for (size_t i = 0; i < COUNT_OF(passes); i++) {
        Effort effort = effort_of(context, passes[i] * graph_extent(&graph));
        Task task = task_start(context, &graph, &effort, 1, first_fit_set(&graph));
        const Weight before = task.weight;
        REQUIRE_OK(portfolio_solve(&task));
        REQUIRE(task.weight > before + before / 10);
        REQUIRE(effort.work < (passes[i] + 2) * graph_extent(&graph));
    }
    graph_release(&graph);
}

static const Method *tried_method;

static Status take_one_turn(Task *task) {
    GraphSearch search = {.task = task, .profile.locality = 1};
    ComponentTable *table = &search.table;
    REQUIRE_OK(component_table_open(task, table));
    REQUIRE_OK(regions_open(&table->arena, task->graph, task->set, table->is_settled, &search.regions));
    const Status status = tried_method->step(&search, 2000 * graph_extent(task->graph));
    component_table_close(table);
    return status;
}

/* The others would hide a broken method. */
TEST(portfolio, each_method_alone_comes_close_to_the_proven_optimum) {
    enum { VERTICES = 1500 };
    Random random = random_seeded(1);
    Graph graph = random_graph(context, &random, VERTICES, (size_t)3 * VERTICES, 6);
    const SolverTrial trial = {.work_limit = UNLIMITED_WORK, .threads = 2};
    const Task best = run_solver(context, portfolio_solve, &graph, trial, first_fit_set(&graph));
    REQUIRE_EQUAL(best.weight, best.bound);
    const Method *const methods[] = {&ENSEMBLE_ANNEALING, &ANNEALING, &ARW_RESTARTS};
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        tried_method = methods[i];
        REQUIRE(run_solver(context, take_one_turn, &graph, trial, first_fit_set(&graph)).weight >=
                best.weight - 2);
    }
    graph_release(&graph);
}

TEST(portfolio, degrees_are_uneven_in_a_star_and_not_in_a_lattice) {
    Graph star = biclique(context, 1, 20), lattice = triangular_torus(context, 6);
    REQUIRE(graph_has_uneven_degrees(&star));
    REQUIRE(!graph_has_uneven_degrees(&lattice));
    graph_release(&star);
    graph_release(&lattice);
}

static Status complete_and_search(Task *task) {
    task->weight += graph_complete_set(task->graph, task->set);
    return search_solve(task);
}

static Status reduce_beside_search(Task *task) {
    task->effort->deadline = clock_seconds() + 3600;
    REQUIRE(can_search_while_reducing(task));
    return solve_on_kernel_overlapped(task, RULES_ALL, complete_and_search, complete_and_search);
}

TEST(portfolio, a_search_beside_the_reductions_ends_at_the_same_optimum) {
    for (unsigned seed = 0; seed < 6; seed++) {
        Random random = random_seeded(seed);
        Graph graph = random_graph(context, &random, 8000, 20000, 5);
        if (seed % 3 == 0) add_random_weights(&graph, &random, 200);
        const SolverTrial trial = {.work_limit = UNLIMITED_WORK, .threads = 2, .seed = seed};
        const Task plain = run_solver(context, portfolio_solve, &graph, trial, first_fit_set(&graph));
        REQUIRE_EQUAL(plain.weight, plain.bound);
        REQUIRE_EQUAL(run_solver(context, reduce_beside_search, &graph, trial, first_fit_set(&graph)).weight,
                      plain.weight);
        graph_release(&graph);
    }
}
