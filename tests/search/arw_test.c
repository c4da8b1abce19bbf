#include "search/arw.h"
#include "search/arw_solution.h"
#include "search/trials.h"

#include <string.h>

enum { MOST = 40 };

static Vertex tightness(const Graph *graph, const bool *set, Vertex v) {
    Vertex count = 0;
    FOR_NEIGHBOURS (u, graph, v) count += set[u];
    return count;
}

static Weight blocking_weight(const Graph *graph, const bool *set, Vertex v) {
    Weight total = 0;
    FOR_NEIGHBOURS (u, graph, v) total += set[u] * graph_weight(graph, u);
    return total;
}

static bool pair_gains(const Graph *graph, const bool *set, Vertex member, Vertex u, Vertex v) {
    return u < v && tightness(graph, set, u) == 1 && tightness(graph, set, v) == 1 &&
           !graph_adjacent(graph, u, v) &&
           graph_weight(graph, u) + graph_weight(graph, v) > graph_weight(graph, member);
}

static void require_local_optimum(const Graph *graph, const bool *set) {
    REQUIRE(is_maximal_independent(graph, set));
    for (Vertex x = 0; x < graph->vertices; x++) {
        REQUIRE(set[x] || graph_weight(graph, x) <= blocking_weight(graph, set, x));
        if (!set[x]) continue;
        FOR_NEIGHBOURS (u, graph, x)
            FOR_NEIGHBOURS (v, graph, x) REQUIRE(!pair_gains(graph, set, x, u, v));
    }
}

static void require_exact_counts(const ArwSolution *solution) {
    const Graph *graph = solution->graph;
    REQUIRE_EQUAL(solution->weight, graph_set_weight(graph, solution->set));
    for (Vertex v = 0; v < graph->vertices; v++) {
        const Tightness blockers = solution->blockers[v];
        REQUIRE_EQUAL(blockers.count, tightness(graph, solution->set, v));
        if (blockers.count == 1)
            REQUIRE(solution->set[blockers.mate] && graph_adjacent(graph, v, blockers.mate));
        if (graph->weights) REQUIRE_EQUAL(solution->blocking[v], blocking_weight(graph, solution->set, v));
    }
}

static void force_and_maybe_undo(ArwSolution *solution, Vertex v, bool undoes) {
    bool before[MOST];
    memcpy(before, solution->set, solution->graph->vertices);
    solution_force(solution, v);
    solution_descend(solution, NULL);
    REQUIRE(solution->set[v]);
    solution_unpin(solution, v);
    solution_descend(solution, NULL);
    require_local_optimum(solution->graph, solution->set);
    if (undoes) {
        solution_undo(solution);
        REQUIRE(memcmp(before, solution->set, solution->graph->vertices) == 0);
    } else {
        solution_commit(solution);
    }
}

TEST(arw, descents_leave_no_swap_and_keep_exact_counts) {
    for (unsigned index = 0; index < 600; index++) {
        Graph graph = nth_graph(context, index / 2, MOST, index % 2);
        Random random = random_seeded(index);
        bool set[MOST];
        draw_set(&graph, &random, set);
        ArwSolution solution = solution_allocate(&graph.arena, &graph, index);
        REQUIRE_OK(graph.arena.status);
        solution_load(&solution, set);
        solution_descend(&solution, NULL);
        solution_commit(&solution);
        require_local_optimum(&graph, solution.set);
        for (Vertex v = 0; v < graph.vertices; v++)
            if (!solution.set[v]) force_and_maybe_undo(&solution, v, random_below(&random, 2));
        require_exact_counts(&solution);
        graph_release(&graph);
    }
}

TEST(arw, three_light_leaves_replace_a_centre_that_no_two_outweigh) {
    Graph star = graph_of_edges(context, 4, (Edge[]){{0, 1}, {0, 2}, {0, 3}}, 3);
    star.weights = (Weight[]){5, 2, 2, 2};
    ArwSolution solution = solution_allocate(&star.arena, &star, 1);
    REQUIRE_OK(star.arena.status);
    solution_load(&solution, (bool[]){true, false, false, false});
    REQUIRE_EQUAL(solution.weight, 5);
    solution_descend(&solution, NULL);
    REQUIRE_EQUAL(solution.weight, 6);
    graph_release(&star);
}

TEST(arw, a_hub_is_swapped_out_in_linear_work) {
    enum { LEAVES = 5000 };
    static Edge edges[LEAVES];
    static bool set[LEAVES + 1] = {true};
    for (Vertex i = 0; i < LEAVES; i++) edges[i] = (Edge){0, i + 1};
    Graph star = graph_of_edges(context, LEAVES + 1, edges, LEAVES);
    Effort effort = effort_of(context, (Work)30 * LEAVES);
    Arw *arw;
    REQUIRE_OK(arw_open(context, &star, 1, &arw));
    arw_load(arw, set);
    REQUIRE(arw_descend(arw, &effort));
    REQUIRE_EQUAL(arw_weight(arw), LEAVES);
    arw_close(arw);
    graph_release(&star);
}

TEST(arw, iterating_keeps_the_best_set_and_reaches_the_optimum) {
    for (unsigned index = 0; index < 120; index++) {
        Graph graph = nth_graph(context, index / 2, 24, index % 2);
        Effort effort = effort_of(context, UNLIMITED_WORK);
        Arw *arw;
        REQUIRE_OK(arw_open(context, &graph, index, &arw));
        arw_load(arw, (bool[MOST]){false});
        for (unsigned step = 0; step < 100; step++) {
            const Weight before = arw_weight(arw);
            REQUIRE(arw_iterate(arw, 30, &effort));
            REQUIRE(arw_weight(arw) >= before && is_maximal_independent(&graph, arw_set(arw)));
            REQUIRE_EQUAL(arw_weight(arw), graph_set_weight(&graph, arw_set(arw)));
        }
        REQUIRE_EQUAL(arw_weight(arw), brute_force_optimum(&graph));
        for (Vertex v = 0; v < graph.vertices; v++) {
            arw_force(arw, v);
            REQUIRE(arw_set(arw)[v] && is_maximal_independent(&graph, arw_set(arw)));
            REQUIRE_EQUAL(arw_weight(arw), graph_set_weight(&graph, arw_set(arw)));
        }
        arw_close(arw);
        graph_release(&graph);
    }
}

TEST(arw, barred_vertices_stay_out) {
    Graph graph = triangular_torus(context, 6);
    Effort effort = effort_of(context, UNLIMITED_WORK);
    Arw *arw;
    REQUIRE_OK(arw_open(context, &graph, 1, &arw));
    arw_load(arw, (bool[MOST]){false});
    bool is_barred[MOST];
    for (Vertex v = 0; v < graph.vertices; v++) {
        is_barred[v] = v % 5 && !arw_set(arw)[v];
        if (is_barred[v]) arw_bar(arw, v);
    }
    for (unsigned step = 0; step < 500; step++) {
        arw_iterate(arw, 1, &effort);
        for (Vertex v = 0; v < graph.vertices; v++) REQUIRE(!is_barred[v] || !arw_set(arw)[v]);
    }
    arw_close(arw);
    graph_release(&graph);
}
