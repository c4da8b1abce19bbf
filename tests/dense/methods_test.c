#include "dense/dense.h"
#include "dense/pls.h"
#include "dense/tabu.h"
#include "dense/ulsa.h"
#include "dense/weighting.h"

#include "support/samples.h"

static const DenseMethod *const METHODS[] = {&PLS_METHOD, &TABU_METHOD, &WEIGHTING_METHOD};

enum { MOST = 26, GROUPS = 20, GROUP_SIZE = 11, PLANTED_VERTICES = GROUPS * GROUP_SIZE };

static Weight run_alone(Context *context, const DenseMethod *method, const Graph *graph, Weight target,
                        Work work) {
    bool set[PLANTED_VERTICES] = {0};
    Effort effort = effort_of(context, work);
    Task task = task_start(context, graph, &effort, 1, set);
    task.target = target;
    REQUIRE_OK(lockstep_solve(&task, &(Lockstep){.count = 1, .methods = {method}}));
    REQUIRE(is_maximal_independent(graph, set));
    REQUIRE_EQUAL(task.weight, graph_set_weight(graph, set));
    return task.weight;
}

TEST(dense, each_method_alone_finds_the_optimum_of_small_graphs) {
    Random random = random_seeded(1);
    for (unsigned round = 0; round < 900; round++) {
        const DenseMethod *method = METHODS[round % COUNT_OF(METHODS)];
        Graph graph = sample_graph(context, &random, MOST, round % 2 && method != &WEIGHTING_METHOD);
        const Weight optimum = brute_force_optimum(&graph);
        REQUIRE_EQUAL(run_alone(context, method, &graph, optimum, 1 << 24), optimum);
        if (round < 90) REQUIRE_EQUAL(run_alone(context, method, &graph, NO_TARGET, 1 << 18), optimum);
        graph_release(&graph);
    }
}

/* Each group is a clique, and the random edges spare one vertex of each: so the optimum is the groups. */
static Graph planted(Context *context, Random *random) {
    enum { MOST_EDGES = PLANTED_VERTICES * PLANTED_VERTICES / 2 };
    Arena arena = arena_open(context);
    Edge *edges = ARENA_ARRAY(&arena, Edge, MOST_EDGES);
    REQUIRE(edges != NULL);
    size_t count = 0;
    for (Vertex v = 0; v < PLANTED_VERTICES; v++)
        for (Vertex u = 0; u < v; u++) {
            const bool is_spared = u % GROUP_SIZE == 7 && v % GROUP_SIZE == 7;
            if (u / GROUP_SIZE == v / GROUP_SIZE || (!is_spared && random_below(random, 100) < 25))
                edges[count++] = (Edge){u, v};
        }
    const Graph graph = graph_of_edges(context, PLANTED_VERTICES, edges, count);
    arena_close(&arena);
    return graph;
}

TEST(dense, each_method_alone_finds_a_planted_set) {
    Random random = random_seeded(2);
    Graph graph = planted(context, &random);
    REQUIRE(dense_suits(graph.vertices, graph_arcs(&graph)));
    REQUIRE(run_alone(context, &TABU_METHOD, &graph, GROUPS, 1) < GROUPS);
    for (size_t i = 0; i < COUNT_OF(METHODS); i++)
        REQUIRE_EQUAL(run_alone(context, METHODS[i], &graph, GROUPS, 1 << 28), GROUPS);
    graph_release(&graph);
}

TEST(dense, choosing_among_the_cliques_of_a_partition_finds_a_planted_set) {
    Random random = random_seeded(4);
    Graph graph = planted(context, &random);
    bool set[PLANTED_VERTICES] = {0};
    Effort effort = effort_of(context, 1 << 26);
    Arena arena = arena_open(context);
    ChoiceMatrix matrix;
    REQUIRE_OK(clique_partition_find(&arena, &graph, NULL, GROUPS + 2, &effort, &matrix.partition));
    REQUIRE_EQUAL(matrix.partition.count, GROUPS);
    REQUIRE_OK(choice_matrix_build(&arena, &graph, &matrix));
    Task task = task_start(context, &graph, &effort, 1, set);
    task.target = GROUPS;
    REQUIRE_OK(lockstep_solve(&task, &(Lockstep){.count = 1, .methods = {&ULSA_METHOD}, .shared = &matrix}));
    REQUIRE(is_independent(&graph, set) && graph_set_weight(&graph, set) == GROUPS);
    arena_close(&arena);
    graph_release(&graph);
}

TEST(dense, pls_stops_at_a_proven_optimum) {
    Random random = random_seeded(5);
    Graph graph = planted(context, &random);
    bool set[PLANTED_VERTICES] = {0};
    Effort effort = effort_of(context, (Work)1 << 32);
    Task task = task_start(context, &graph, &effort, 1, set);
    REQUIRE_OK(pls_solve(&task));
    REQUIRE(task.weight == GROUPS && task.bound == GROUPS && effort.stop == STOP_NONE);
    graph_release(&graph);
}

TEST(dense, does_not_suit_a_large_sparse_graph) {
    Random random = random_seeded(3);
    Graph graph = random_graph(context, &random, 5000, 20000, 5000);
    REQUIRE(!dense_suits(graph.vertices, graph_arcs(&graph)));
    graph_release(&graph);
}
