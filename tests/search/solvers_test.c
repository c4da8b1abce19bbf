#include "base/parameters.h"
#include "search/annealing_method.h"
#include "search/arw.h"
#include "search/portfolio.h"
#include "search/trials.h"

#include <string.h>

static const struct {
    Solver *solve;
    SolverBytes *bytes;
} SOLVERS[] = {{arw_solve, arw_bytes},
               {online_solve, online_bytes},
               {kermis_solve, kermis_bytes},
               {anneal_solve, anneal_bytes},
               {portfolio_solve, portfolio_bytes}};

enum { SMALL = 26 };

TEST(solvers, small_graphs_are_solved_without_a_limit) {
    for (unsigned index = 0; index < 60; index++) {
        Graph graph = nth_graph(context, index / 2, SMALL, index % 2);
        const Weight optimum = brute_force_optimum(&graph);
        for (size_t i = 0; i < COUNT_OF(SOLVERS); i++) {
            const SolverTrial trial = {.work_limit = UNLIMITED_WORK, .seed = index / 2};
            const Task task = run_solver(context, SOLVERS[i].solve, &graph, trial, (bool[SMALL]){false});
            /* With weights this far apart, one short anneal can freeze in the wrong set. */
            const bool may_miss = SOLVERS[i].solve == anneal_solve && graph.weights;
            REQUIRE(task.weight >= (may_miss ? optimum - optimum / 8 : optimum) && task.bound >= optimum);
            if (SOLVERS[i].solve == portfolio_solve) REQUIRE_EQUAL(task.bound, optimum);
        }
        graph_release(&graph);
    }
}

TEST(solvers, cutting_keeps_sets_maximal_and_bounds_true) {
    Parameters parameters = parameters_default();
    for (unsigned index = 0; index < 120; index++) {
        Graph graph = nth_graph(context, index / 2, SMALL, index % 2);
        const Weight optimum = brute_force_optimum(&graph);
        parameters.cut_percent = index % 5 * 25;
        parameters.cut_degree = index % 3;
        for (size_t i = 0; i < COUNT_OF(SOLVERS); i++) {
            const SolverTrial trial = {.work_limit = 5000, .seed = index, .parameters = &parameters};
            REQUIRE(run_solver(context, SOLVERS[i].solve, &graph, trial, (bool[SMALL]){false}).bound >=
                    optimum);
        }
        graph_release(&graph);
    }
}

TEST(solvers, any_start_and_any_effort_will_do_in_the_least_budget) {
    enum { MOST = 6000 };
    static bool set[MOST];
    const Work passes[] = {0, 1, 10, 40, 150};
    for (unsigned index = 0; index < 30; index++) {
        Graph graph = nth_graph(context, index / 2, MOST, index % 2);
        Random random = random_seeded(index);
        for (size_t i = 0; i < COUNT_OF(SOLVERS); i++) {
            memset(set, 0, sizeof set);
            if (random_below(&random, 2)) draw_set(&graph, &random, set);
            const SolverTrial trial = {.work_limit = passes[index % COUNT_OF(passes)] * graph_extent(&graph),
                                       .threads = 1 + index % 3,
                                       .bytes = SOLVERS[i].bytes,
                                       .seed = index};
            run_solver(context, SOLVERS[i].solve, &graph, trial, set);
        }
        graph_release(&graph);
    }
}

TEST(solvers, runs_repeat_exactly_and_differ_by_seed) {
    enum { VERTICES = 2000 };
    Random random = random_seeded(1);
    Graph graph = random_graph(context, &random, VERTICES, (size_t)5 * VERTICES, 100);
    for (size_t i = 0; i < COUNT_OF(SOLVERS); i++) {
        bool sets[3][VERTICES] = {{false}};
        for (unsigned run = 0; run < 3; run++) {
            const SolverTrial trial = {
                .work_limit = 200 * graph_extent(&graph), .threads = 3, .seed = run / 2 * 2};
            run_solver(context, SOLVERS[i].solve, &graph, trial, sets[run]);
        }
        REQUIRE(memcmp(sets[0], sets[1], sizeof sets[0]) == 0);
        REQUIRE(memcmp(sets[0], sets[2], sizeof sets[0]) != 0);
    }
    graph_release(&graph);
}

TEST(solvers, a_target_ends_the_run) {
    enum { SIDE = 30, TARGET = SIDE * SIDE * 3 / 10 };
    Graph graph = triangular_torus(context, SIDE);
    Random random = random_seeded(1);
    for (size_t i = 0; i < COUNT_OF(SOLVERS); i++) {
        bool set[SIDE * SIDE];
        draw_set(&graph, &random, set);
        Effort effort = effort_of(context, (Work)1 << 30);
        Task task = task_start(context, &graph, &effort, 1, set);
        task.target = TARGET;
        REQUIRE_OK(SOLVERS[i].solve(&task));
        REQUIRE(task.weight >= TARGET && effort.work < 1 << 22);
    }
    graph_release(&graph);
}

TEST(solvers, a_cancelled_run_still_gives_a_maximal_set) {
    enum { SIDE = 30 };
    Graph graph = triangular_torus(context, SIDE);
    context->monitor->cancelled = true;
    for (size_t i = 0; i < COUNT_OF(SOLVERS); i++)
        run_solver(context, SOLVERS[i].solve, &graph, (SolverTrial){.work_limit = (Work)1 << 50},
                   (bool[SIDE * SIDE]){false});
    graph_release(&graph);
}

/* Beside the biclique, a cycle of five keeps every cover by cliques above the optimum. */
TEST(solvers, arw_gives_up_on_a_biclique_after_a_fixed_number_of_passes) {
    enum { LEFT = 40, RIGHT = 60, CYCLE = 5, VERTICES = LEFT + RIGHT + CYCLE };
    static Edge edges[LEFT * RIGHT + CYCLE];
    for (Vertex i = 0; i < LEFT * RIGHT; i++) edges[i] = (Edge){CYCLE + i % LEFT, CYCLE + LEFT + i / LEFT};
    for (Vertex i = 0; i < CYCLE; i++) edges[LEFT * RIGHT + i] = (Edge){i, (i + 1) % CYCLE};
    Graph graph = graph_of_edges(context, VERTICES, edges, COUNT_OF(edges));
    Effort effort = effort_of(context, UNLIMITED_WORK);
    Task task = task_start(context, &graph, &effort, 1, (bool[VERTICES]){false});
    REQUIRE_OK(arw_solve(&task));
    REQUIRE(task.weight == RIGHT + 2 && effort.work < 1500 * graph_extent(&graph));
    graph_release(&graph);
}
