#include "bound/bound.h"
#include "exact/exact.h"
#include "reduce/kernel.h"
#include "reduce/peeling.h"

#include "support/samples.h"

enum { MOST = 30, LARGE = 12000 };

typedef struct {
    Weight weight, bound;
} SolverResult;

/* Runs a solver on `set` and checks what every solver promises. */
static SolverResult run(Context *context, Solver *solver, const Graph *graph, Work work, bool *set) {
    Effort effort = effort_of(context, work);
    Task task = task_start(context, graph, &effort, graph_arcs(graph), set);
    const Weight before = task.weight;
    REQUIRE_OK(solver(&task));
    REQUIRE(solver == tighten_bound || is_maximal_independent(graph, set));
    REQUIRE_EQUAL(task.weight, graph_set_weight(graph, set));
    REQUIRE(before <= task.weight && task.weight <= task.bound);
    return (SolverResult){task.weight, task.bound};
}

static Status exactly_on_kernel(Task *task) {
    return solve_on_kernel(task, RULES_ALL, solve_exactly);
}

static Status peeling_on_kernel(Task *task) {
    return solve_on_kernel(task, RULES_ALL, solve_by_peeling);
}

static Graph cycles(Context *context, Vertex count, Vertex length) {
    Edge edges[1000];
    for (Vertex v = 0; v < count * length; v++) edges[v] = (Edge){v, v - v % length + (v + 1) % length};
    return graph_of_edges(context, count * length, edges, (size_t)count * length);
}

TEST(peeling, bounds_hold_wherever_a_solver_stops) {
    Solver *const solvers[] = {solve_exactly, solve_by_peeling, exactly_on_kernel, peeling_on_kernel};
    Random random = random_seeded(3);
    for (unsigned round = 0; round < 4000; round++) {
        Graph graph = sample_graph(context, &random, 24, round & 1);
        const Work work = round & 2 ? UNLIMITED_WORK : random_below(&random, 1U << round % 13);
        bool set[MOST] = {0};
        if (round & 4) sample_set(&graph, &random, set);
        REQUIRE(run(context, solvers[round / 8 % COUNT_OF(solvers)], &graph, work, set).bound >=
                brute_force_optimum(&graph));
        graph_release(&graph);
    }
}

TEST(kernel, is_exact_for_the_largest_weights) {
    Random random = random_seeded(4);
    for (unsigned round = 0; round < 200; round++) {
        Graph graph = sample_graph(context, &random, 16, true);
        for (Vertex v = 0; v < graph.vertices; v++)
            graph.weights[v] += MAX_TOTAL_WEIGHT / graph.vertices - 101;
        bool set[MOST] = {0};
        REQUIRE_EQUAL(run(context, exactly_on_kernel, &graph, UNLIMITED_WORK, set).weight,
                      brute_force_optimum(&graph));
        graph_release(&graph);
    }
}

TEST(peeling, proves_what_needs_no_guess) {
    Graph graph = cycles(context, 9, 101);
    bool set[909] = {0};
    const SolverResult result = run(context, solve_by_peeling, &graph, UNLIMITED_WORK, set);
    REQUIRE_EQUAL(result.weight, 450);
    REQUIRE_EQUAL(result.bound, 450);
    graph_release(&graph);
}

TEST(peeling, bounds_by_what_it_drops) {
    enum { SIDE = 8 };
    bool set[2 * SIDE] = {0};
    Edge edges[SIDE * SIDE];
    for (Vertex i = 0; i < COUNT_OF(edges); i++) edges[i] = (Edge){i / SIDE, SIDE + i % SIDE};
    Graph graph = graph_of_edges(context, COUNT_OF(set), edges, COUNT_OF(edges));
    const SolverResult result = run(context, solve_by_peeling, &graph, UNLIMITED_WORK, set);
    REQUIRE_EQUAL(result.weight, SIDE);
    REQUIRE(result.bound >= SIDE && result.bound < (Weight)2 * SIDE);
    graph_release(&graph);
}

static SolverResult run_within(Context *context, Solver *solver, SolverBytes *bytes, const Graph *graph,
                               Work work) {
    bool set[LARGE] = {0};
    Context tight;
    REQUIRE_OK(
        context_fork(context, bytes(graph->vertices, graph_arcs(graph), graph->weights, 1), 1, &tight));
    const SolverResult result = run(&tight, solver, graph, work, set);
    REQUIRE_OK(context_join(context, &tight, STATUS_OK));
    return result;
}

TEST(peeling, beats_greed_and_like_the_others_keeps_to_its_estimate) {
    Random random = random_seeded(5);
    for (unsigned round = 0; round < 4; round++) {
        const Vertex vertices = round & 2 ? LARGE : 2000;
        Graph graph = random_graph(context, &random, vertices, (size_t)3 * vertices, vertices);
        if (round & 1) add_random_weights(&graph, &random, 200);
        bool set[LARGE] = {0};
        const Weight peeled =
            run_within(context, solve_by_peeling, peeling_bytes, &graph, UNLIMITED_WORK).weight;
        REQUIRE(peeled > graph_complete_set(&graph, set) * 6 / 5);
        REQUIRE(run_within(context, tighten_bound, bound_bytes, &graph, UNLIMITED_WORK).bound > peeled);
        graph_release(&graph);
    }
}

typedef struct {
    const Graph *graph;
    SolverResult last;
    unsigned reports;
} OfferLog;

static Status listen_to(void *state, const Incumbent *incumbent, const void *set) {
    const Weight weight = incumbent->weight, bound = incumbent->bound;
    OfferLog *listener = state;
    REQUIRE(set && is_independent(listener->graph, set));
    REQUIRE_EQUAL(graph_set_weight(listener->graph, set), weight);
    listener->last = (SolverResult){weight, bound};
    listener->reports++;
    return STATUS_OK;
}

static Status peel_for_target(Task *task) {
    REQUIRE(task->target > 0 && task->target < LARGE);
    return solve_by_peeling(task);
}

TEST(kernel, passes_the_target_down_and_lifted_sets_up) {
    Random random = random_seeded(6);
    Graph graph = random_graph(context, &random, LARGE, (size_t)5 * LARGE / 2, LARGE);
    bool set[LARGE] = {0};
    Effort effort = effort_of(context, UNLIMITED_WORK);
    Task task = task_start(context, &graph, &effort, 1, set);
    OfferLog listener = {.graph = &graph};
    Incumbent incumbent = incumbent_start(context->monitor, task.bound);
    incumbent.read = listen_to;
    incumbent.reader = &listener;
    task.embedding = embedding_of_whole(&incumbent);
    task.target = LARGE;
    context->monitor->save_due = true;
    REQUIRE_OK(solve_on_kernel(&task, RULES_ALL, peel_for_target));
    REQUIRE(listener.reports >= 2 && task.bound < LARGE);
    REQUIRE_EQUAL(listener.last.weight, task.weight);
    REQUIRE_EQUAL(listener.last.bound, task.bound);
    graph_release(&graph);
}
