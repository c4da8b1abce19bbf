#include "search/ensemble.h"
#include "search/trials.h"

enum { MOST = 22 };

static Weight optimum_of_union(Context *context, const Graph *graph, const bool *one, const bool *other) {
    bool outside[MOST];
    for (Vertex v = 0; v < graph->vertices; v++) outside[v] = !one[v] && !other[v];
    return optimum_without(context, graph, outside);
}

TEST(ensemble, merging_is_optimal_in_the_chosen_lanes_and_leaves_the_others) {
    for (unsigned index = 0; index < 80; index++) {
        Graph graph = nth_graph(context, index, MOST, false);
        Random random = random_seeded(index);
        Effort effort = effort_of(context, UNLIMITED_WORK);
        Ensemble ensemble;
        REQUIRE_OK(ensemble_open(context, &graph, index, &ensemble));
        bool before[LANE_COUNT][MOST], after[MOST];
        for (unsigned lane = 0; lane < LANE_COUNT; lane++) {
            draw_set(&graph, &random, before[lane]);
            ensemble_put(&ensemble, (Lanes)1 << lane, before[lane]);
        }
        const Lanes lanes = random_next(&random);
        const unsigned distance = index % LANE_COUNT;
        REQUIRE_OK(ensemble_merge(&ensemble, lanes, distance, &effort));
        for (unsigned lane = 0; lane < LANE_COUNT; lane++) {
            const bool *partner = before[lanes >> lane & 1 ? (lane + distance) % LANE_COUNT : lane];
            ensemble_get(&ensemble, lane, after);
            REQUIRE(is_independent(&graph, after));
            REQUIRE_EQUAL(graph_set_weight(&graph, after),
                          optimum_of_union(context, &graph, before[lane], partner));
        }
        ensemble_close(&ensemble);
        graph_release(&graph);
    }
}

TEST(ensemble, annealing_keeps_every_lane_independent_and_some_lane_is_optimal) {
    for (unsigned index = 0; index < 80; index++) {
        Graph graph = nth_graph(context, index, MOST, false);
        Effort effort = effort_of(context, UNLIMITED_WORK);
        Ensemble ensemble;
        REQUIRE_OK(ensemble_open(context, &graph, index, &ensemble));
        ensemble_anneal(&ensemble, (Cooling){0.5, 0.1}, 200, &effort);
        Weight best = 0;
        for (unsigned lane = 0; lane < LANE_COUNT; lane++) {
            bool set[MOST];
            ensemble_get(&ensemble, lane, set);
            REQUIRE(is_independent(&graph, set));
            best = MAX(best, graph_set_weight(&graph, set));
        }
        REQUIRE_EQUAL(best, brute_force_optimum(&graph));
        ensemble_close(&ensemble);
        graph_release(&graph);
    }
}
