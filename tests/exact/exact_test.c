#include "exact/exact.h"
#include "reduce/kernel.h"

#include "support/samples.h"

#include <string.h>

enum { MOST = 30, LARGE = 3000 };

typedef struct {
    Weight weight, bound;
    Work work;
} ExactResult;

/* Runs a solver on `set` and checks what every solver promises. */
static ExactResult run(Context *context, Solver *solver, const Graph *graph, Work work, bool *set) {
    Effort effort = effort_of(context, work);
    Task task = task_start(context, graph, &effort, 1, set);
    REQUIRE_OK(solver(&task));
    REQUIRE(is_maximal_independent(graph, set));
    REQUIRE_EQUAL(task.weight, graph_set_weight(graph, set));
    return (ExactResult){task.weight, task.bound, effort.work};
}

static Status exactly_on_kernel(Task *task) {
    return solve_on_kernel(task, RULES_ALL, solve_exactly);
}

TEST(exact, finds_and_proves_the_optimum) {
    Random random = random_seeded(1);
    for (unsigned round = 0; round < 4000; round++) {
        Graph graph = sample_graph(context, &random, MOST, round & 1);
        bool set[MOST] = {0};
        if (round & 2) sample_set(&graph, &random, set);
        const ExactResult result =
            run(context, round & 4 ? solve_exactly : exactly_on_kernel, &graph, UNLIMITED_WORK, set);
        REQUIRE_EQUAL(result.weight, brute_force_optimum(&graph));
        REQUIRE_EQUAL(result.bound, result.weight);
        graph_release(&graph);
    }
}

/* Too large for brute force. Equal weights switch off the cores, and a short reach makes graphs fall apart.
 */
TEST(exact, agrees_with_its_weighted_form_and_with_the_kernel) {
    enum { VERTICES = 90 };
    Random random = random_seeded(2);
    for (unsigned round = 0; round < 180; round++) {
        Graph graph = random_graph(context, &random, VERTICES, (size_t)VERTICES * (2 + round % 7),
                                   round % 3 ? VERTICES : 12);
        bool sets[3][VERTICES] = {0};
        const Weight optimum = run(context, solve_exactly, &graph, UNLIMITED_WORK, sets[0]).weight;
        REQUIRE_EQUAL(run(context, exactly_on_kernel, &graph, UNLIMITED_WORK, sets[1]).weight, optimum);
        add_random_weights(&graph, &random, 1);
        REQUIRE_EQUAL(run(context, solve_exactly, &graph, UNLIMITED_WORK, sets[2]).weight, optimum);
        graph_release(&graph);
    }
}

/* Resumes a search in short slices, and counts those that lowered the bound without ending it. */
static ExactResult run_in_slices(Context *context, const Graph *graph, Weight optimum, bool *set,
                                 unsigned *falls) {
    Effort effort = effort_of(context, UNLIMITED_WORK);
    Task task = task_start(context, graph, &effort, 1, set);
    ExactSearch *search;
    REQUIRE_OK(exact_open(&task, memory_available(context), &search));
    Work work = 0;
    for (; !task_is_done(&task); work += effort.work) {
        const Weight bound = task.bound;
        effort = effort_of(context, 100000);
        REQUIRE_OK(exact_resume(search, &task));
        REQUIRE(task.bound >= optimum && is_independent(graph, set));
        *falls += task.bound < bound && !task_is_done(&task);
    }
    exact_close(search);
    return (ExactResult){task.weight, task.bound, work};
}

TEST(exact, threads_share_a_search_that_is_paused_and_whose_bound_falls) {
    enum { VERTICES = 130, THREADS = 3 };
    Random random = random_seeded(3);
    unsigned falls = 0;
    for (unsigned round = 0; round < 4; round++) {
        Graph graph = random_graph(context, &random, VERTICES, (size_t)5 * VERTICES, VERTICES);
        if (round & 1) add_random_weights(&graph, &random, 50);
        bool sets[3][VERTICES] = {0};
        context->threads = 1;
        const Weight optimum = run(context, solve_exactly, &graph, UNLIMITED_WORK, sets[0]).weight;
        context->threads = THREADS;
        const ExactResult first = run_in_slices(context, &graph, optimum, sets[1], &falls);
        REQUIRE_EQUAL(first.weight, optimum);
        if (round == 0) {
            REQUIRE_EQUAL(run_in_slices(context, &graph, optimum, sets[2], &falls).work, first.work);
            REQUIRE(memcmp(sets[1], sets[2], sizeof sets[1]) == 0);
        }
        graph_release(&graph);
    }
    REQUIRE(falls >= 4);
}

/* Without splitting, the search would take the product of the parts' trees. */
TEST(exact, splits_a_large_graph_within_its_estimate) {
    enum { PART = 10, PARTS = LARGE / PART, PART_EDGES = 15 };
    static Edge edges[PARTS * PART_EDGES];
    size_t count = 0;
    for (Vertex first = 0; first < LARGE; first += PART)
        for (Vertex i = 0; i < PART / 2; i++) { /* Petersen's graph, whose best sets have four vertices */
            edges[count++] = (Edge){first + i, first + (i + 1) % 5};
            edges[count++] = (Edge){first + i, first + 5 + i};
            edges[count++] = (Edge){first + 5 + i, first + 5 + (i + 2) % 5};
        }
    Graph graph = graph_of_edges(context, LARGE, edges, count);
    bool set[LARGE] = {0};
    Context tight;
    REQUIRE_OK(context_fork(context, exact_bytes(LARGE, graph_arcs(&graph), false, 2), 2, &tight));
    const ExactResult result = run(&tight, solve_exactly, &graph, 1 << 28, set);
    REQUIRE_OK(context_join(context, &tight, STATUS_OK));
    REQUIRE_EQUAL(result.weight, 4 * PARTS);
    REQUIRE_EQUAL(result.bound, 4 * PARTS);
    graph_release(&graph);
}
