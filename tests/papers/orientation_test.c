#include "papers/orientation.h"

#include "support/samples.h"

#include <string.h>

enum { MOST = 10 };

static void random_order(Random *random, Vertex vertices, Vertex *order) {
    for (Vertex v = 0; v < vertices; v++) order[v] = v;
    random_shuffle(random, order, vertices);
}

TEST(orientation, crossover_and_mutation_follow_their_definitions) {
    const Vertex head[] = {3, 1, 4, 2, 0}, tail[] = {0, 2, 1, 4, 3};
    Vertex child[5];
    bool taken[5] = {0};
    orientation_cross(head, tail, 5, 2, taken, child);
    REQUIRE(memcmp(child, (Vertex[]){3, 1, 0, 2, 4}, sizeof child) == 0);
    orientation_cross(tail, head, 5, 2, taken, child);
    REQUIRE(memcmp(child, (Vertex[]){0, 2, 3, 1, 4}, sizeof child) == 0);
    orientation_mutate(head, 5, 2, child);
    REQUIRE(memcmp(child, (Vertex[]){4, 3, 1, 2, 0}, sizeof child) == 0);
    orientation_mutate(head, 5, 4, child);
    REQUIRE(memcmp(child, (Vertex[]){0, 3, 1, 4, 2}, sizeof child) == 0);
}

/* Goes through the order, and keeps every set of path ends that can occur. The fewest ends are the width. */
static Vertex brute_force_width(const Graph *graph, const Vertex *order) {
    bool ends[1 << MOST] = {true};
    for (Vertex i = 0; i < graph->vertices; i++) {
        bool next[1 << MOST] = {0};
        for (unsigned mask = 0; mask < 1 << MOST; mask++) {
            if (!ends[mask]) continue;
            next[mask | 1U << order[i]] = true;
            FOR_NEIGHBOURS (u, graph, order[i]) next[(mask & ~(1U << u)) | 1U << order[i]] = true;
        }
        memcpy(ends, next, sizeof ends);
    }
    Vertex width = MOST;
    for (unsigned mask = 0; mask < 1 << MOST; mask++)
        if (ends[mask]) width = MIN(width, (Vertex)__builtin_popcount(mask));
    return width;
}

TEST(orientation, the_width_is_the_least_path_partition_and_yields_an_independent_set) {
    Random random = random_seeded(1);
    for (unsigned round = 0; round < 1000; round++) {
        Graph graph = sample_graph(context, &random, MOST, false);
        WidthMeter meter;
        REQUIRE_OK(width_meter_open(context, &graph, &meter));
        Vertex order[MOST], width;
        random_order(&random, graph.vertices, order);
        Effort effort = effort_of(context, UNLIMITED_WORK);
        REQUIRE_OK(width_meter_measure(&meter, order, &effort, &width));
        REQUIRE_EQUAL(width, brute_force_width(&graph, order));
        bool set[MOST];
        REQUIRE_OK(width_meter_read_set(&meter, order, &effort, set));
        REQUIRE(is_independent(&graph, set) && graph_set_weight(&graph, set) >= width);
        width_meter_close(&meter);
        graph_release(&graph);
    }
}

TEST(orientation, the_bit_matrix_and_the_general_matching_agree) {
    enum { VERTICES = 200 };
    Random random = random_seeded(2);
    for (Vertex vertices = 30; vertices <= VERTICES; vertices++) {
        Graph graph =
            random_graph(context, &random, vertices, (size_t)vertices * (3 + vertices % 20), vertices);
        WidthMeter meter;
        REQUIRE_OK(width_meter_open(context, &graph, &meter));
        REQUIRE(meter.chains.rows != NULL);
        Vertex order[VERTICES], by_matrix, by_lists;
        random_order(&random, vertices, order);
        Effort effort = effort_of(context, UNLIMITED_WORK);
        REQUIRE_OK(width_meter_measure(&meter, order, &effort, &by_matrix));
        meter.chains.rows = NULL;
        REQUIRE_OK(width_meter_measure(&meter, order, &effort, &by_lists));
        REQUIRE_EQUAL(by_matrix, by_lists);
        width_meter_close(&meter);
        graph_release(&graph);
    }
}
