#include "search/trials.h"

#include "base/bits.h"

Graph nth_graph(Context *context, unsigned index, Vertex most, bool weighted) {
    Random random = random_seeded(index);
    if (index > 2 && index % 4) return sample_graph(context, &random, most, weighted);
    const Vertex vertices = index > 2 ? most : index;
    Graph graph = index > 2 ? random_graph(context, &random, most, (size_t)3 * most, most)
                            : graph_of_edges(context, vertices, NULL, 0);
    if (weighted) add_random_weights(&graph, &random, UINT32_MAX);
    return graph;
}

Graph triangular_torus(Context *context, Vertex side) {
    Arena arena = arena_open(context);
    Edge *edges = ARENA_ARRAY(&arena, Edge, (size_t)3 * side * side);
    REQUIRE(edges);
    size_t count = 0;
    for (Vertex row = 0; row < side; row++)
        for (Vertex column = 0; column < side; column++) {
            const Vertex v = row * side + column, below = (row + 1) % side * side,
                         right = (column + 1) % side;
            edges[count++] = (Edge){v, row * side + right};
            edges[count++] = (Edge){v, below + column};
            edges[count++] = (Edge){v, below + right};
        }
    const Graph graph = graph_of_edges(context, side * side, edges, count);
    arena_close(&arena);
    return graph;
}

void draw_set(const Graph *graph, Random *random, bool *set) {
    sample_set(graph, random, set);
    for (Vertex v = 0; v < graph->vertices; v++) set[v] &= random_below(random, 4) != 0;
}

Weight optimum_without(Context *context, const Graph *graph, const bool *is_removed) {
    Vertex members[WORD_BITS], local[WORD_BITS] = {0}, count = 0;
    for (Vertex v = 0; v < graph->vertices; v++)
        if (!is_removed[v]) members[count++] = v;
    Graph rest;
    REQUIRE_OK(graph_induce(context, graph, members, count, local, &rest));
    const Weight optimum = brute_force_optimum(&rest);
    graph_release(&rest);
    return optimum;
}

typedef struct {
    const Graph *graph;
    bool is_sound; /* every report's set was independent and of the reported weight */
    Weight most, least_bound;
} SeenOffers;

static Status hear(void *state, const Incumbent *incumbent, const void *set) {
    const Weight weight = incumbent->weight, bound = incumbent->bound;
    SeenOffers *reports = state;
    reports->most = MAX(reports->most, weight);
    reports->least_bound = MIN(reports->least_bound, bound);
    if (set)
        reports->is_sound &=
            is_independent(reports->graph, set) && graph_set_weight(reports->graph, set) == weight;
    return STATUS_OK;
}

Task run_solver(Context *context, Solver *solver, const Graph *graph, SolverTrial trial, bool *set) {
    const unsigned threads = MAX(trial.threads, 1);
    const size_t bytes = trial.bytes
                             ? trial.bytes(graph->vertices, graph_arcs(graph), graph->weights, threads)
                             : memory_available(context);
    Context own;
    REQUIRE_OK(context_fork(context, bytes, threads, &own));
    Effort effort = effort_of(context, trial.work_limit);
    Task task = task_start(&own, graph, &effort, trial.seed, set);
    SeenOffers reports = {.graph = graph, .is_sound = true, .least_bound = task.bound};
    const Weight before = task.weight;
    task.parameters = trial.parameters;
    Incumbent incumbent = incumbent_start(context->monitor, task.bound);
    incumbent.read = hear;
    incumbent.reader = &reports;
    task.embedding = embedding_of_whole(&incumbent);
    context->monitor->save_due = trial.seed % 2;
    REQUIRE_OK(context_join(context, &own, solver(&task)));
    context->monitor->save_due = false;

    REQUIRE(is_maximal_independent(graph, set));
    REQUIRE_EQUAL(task.weight, graph_set_weight(graph, set));
    REQUIRE(before <= task.weight && task.weight <= task.bound);
    REQUIRE(reports.is_sound && reports.most <= task.weight && reports.least_bound >= task.bound);
    return (Task){.weight = task.weight, .bound = task.bound};
}
