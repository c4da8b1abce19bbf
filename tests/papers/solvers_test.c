/* What every Solver promises, for the papers' algorithms and the dense search. */
#include "dense/dense.h"
#include "dense/pls.h"
#include "papers/ares.h"
#include "papers/evomis.h"
#include "papers/redumis.h"
#include "papers/wao.h"

#include "search/arw.h"
#include "support/samples.h"

#include <string.h>

typedef struct {
    Solver *solve;
    SolverBytes *bytes;
    bool weighted;
} PaperSolver;

static const PaperSolver SUBJECTS[] = {
    {pls_solve, pls_bytes, true},        {dense_solve, dense_bytes, true},
    {wao_solve, wao_bytes, false},       {ares_solve, ares_bytes, false},
    {evomis_solve, evomis_bytes, false}, {redumis_solve, redumis_bytes, false}};

static const PaperSolver *const SUBJECTS_END = SUBJECTS + COUNT_OF(SUBJECTS);

enum { SMALL = 22, MEDIUM = 700 };

typedef struct {
    const Graph *graph;
    Weight weight;
    unsigned sets;
} OfferWitness;

static Status witness_report(void *state, const Incumbent *incumbent, const void *set) {
    const Weight weight = incumbent->weight, bound = incumbent->bound;
    OfferWitness *witness = state;
    REQUIRE(witness->weight <= weight && weight <= bound);
    REQUIRE(set != NULL && is_independent(witness->graph, set));
    REQUIRE_EQUAL(graph_set_weight(witness->graph, set), weight);
    witness->weight = weight;
    witness->sets++;
    return STATUS_OK;
}

/* Short periods and thresholds, so that small runs restart, force and renew. */
static Parameters hurried(void) {
    Parameters parameters = parameters_default();
    parameters.ares_period = 200;
    parameters.ares_alpha = 0.3;
    parameters.evomis_population = 6;
    parameters.evomis_founder_iterations = parameters.redumis_founder_iterations = 0.1;
    parameters.evomis_iterations = 100;
    parameters.evomis_refresh = 5;
    parameters.evomis_pool = 2;
    parameters.redumis_convergence = 8;
    parameters.redumis_force_percent = 30;
    return parameters;
}

static Weight run(Context *context, const PaperSolver *subject, const Graph *graph, Weight target, Work work,
                  bool *set) {
    const Parameters parameters = hurried();
    Effort effort = effort_of(context, work);
    Task task = task_start(context, graph, &effort, 7, set);
    OfferWitness witness = {graph, task.weight, 0};
    task.parameters = &parameters;
    task.target = target;
    Incumbent incumbent = incumbent_start(context->monitor, task.bound);
    incumbent.read = witness_report;
    incumbent.reader = &witness;
    task.embedding = embedding_of_whole(&incumbent);
    context->monitor->save_due = true;
    REQUIRE_OK(subject->solve(&task));
    REQUIRE(is_maximal_independent(graph, set) && witness.weight <= task.weight && task.weight <= task.bound);
    REQUIRE_EQUAL(task.weight, graph_set_weight(graph, set));
    REQUIRE(graph->vertices > SMALL || task.bound >= brute_force_optimum(graph));
    REQUIRE(work < 1 << 20 || witness.sets > 0 || graph->vertices <= SMALL);
    return task.weight;
}

TEST(papers, all_reach_the_optimum_of_small_graphs) {
    Random random = random_seeded(1);
    for (const PaperSolver *subject = SUBJECTS; subject < SUBJECTS_END; subject++)
        for (unsigned round = 0; round < 60; round++) {
            Graph graph = sample_graph(context, &random, SMALL, subject->weighted && round % 2);
            bool set[SMALL] = {0};
            if (round % 3 == 0) sample_set(&graph, &random, set);
            const Weight optimum = brute_force_optimum(&graph);
            REQUIRE_EQUAL(run(context, subject, &graph, optimum, 1 << 27, set), optimum);
            graph_release(&graph);
        }
}

TEST(papers, all_end_by_themselves_on_every_graph_of_up_to_three_vertices) {
    for (const PaperSolver *subject = SUBJECTS; subject < SUBJECTS_END; subject++)
        for (Vertex vertices = 0; vertices <= 3; vertices++)
            for (uint64_t mask = 0; mask < 1U << vertices * (vertices - 1) / 2; mask++) {
                Graph graph = graph_of_mask(context, vertices, mask);
                bool set[3] = {0};
                run(context, subject, &graph, NO_TARGET, UNLIMITED_WORK, set);
                graph_release(&graph);
            }
}

TEST(papers, all_leave_a_maximal_set_wherever_they_stop) {
    Random random = random_seeded(2);
    Graph graph = random_graph(context, &random, MEDIUM, 5 * MEDIUM, 60);
    for (const PaperSolver *subject = SUBJECTS; subject < SUBJECTS_END; subject++)
        for (Work work = 0; work < 1 << 22; work = 3 * work + 1) {
            bool set[MEDIUM] = {0};
            if (work % 2) sample_set(&graph, &random, set);
            run(context, subject, &graph, NO_TARGET, work, set);
        }
    context->monitor->cancelled = true;
    for (const PaperSolver *subject = SUBJECTS; subject < SUBJECTS_END; subject++)
        run(context, subject, &graph, NO_TARGET, UNLIMITED_WORK, (bool[MEDIUM]){0});
    graph_release(&graph);
}

TEST(papers, all_gain_and_repeat_themselves_in_their_least_memory) {
    Random random = random_seeded(3);
    const size_t limit = context->memory_limit;
    Graph graph = random_graph(context, &random, MEDIUM, 5 * MEDIUM, 60);
    for (const PaperSolver *subject = SUBJECTS; subject < SUBJECTS_END; subject++) {
        context->memory_limit =
            context->memory_used + subject->bytes(MEDIUM, graph_arcs(&graph), false, context->threads);
        bool sets[3][MEDIUM] = {0};
        const Weight at_once = run(context, subject, &graph, NO_TARGET, 0, sets[0]);
        const Weight weight = run(context, subject, &graph, NO_TARGET, 20000000, sets[1]);
        REQUIRE(weight > at_once || subject->solve == wao_solve);
        run(context, subject, &graph, NO_TARGET, 20000000, sets[2]);
        REQUIRE(memcmp(sets[1], sets[2], sizeof sets[1]) == 0);
    }
    context->memory_limit = limit;
    graph_release(&graph);
}

TEST(papers, all_fail_cleanly_in_too_little_memory) {
    Random random = random_seeded(4);
    const size_t limit = context->memory_limit;
    Graph graph = random_graph(context, &random, MEDIUM, 5 * MEDIUM, 60);
    const size_t held = context->memory_used;
    for (const PaperSolver *subject = SUBJECTS; subject < SUBJECTS_END; subject++)
        for (size_t budget = 0; budget < 300 * KIB; budget += budget / 4 + 200) {
            context->memory_limit = held + budget;
            bool set[MEDIUM] = {0};
            Effort effort = effort_of(context, 1 << 19);
            Task task = task_start(context, &graph, &effort, 1, set);
            const Status status = subject->solve(&task);
            REQUIRE(status == STATUS_RESOURCE || (status == STATUS_OK && budget > 0));
            REQUIRE(is_independent(&graph, set) && context->memory_used == held);
            context_recover(context);
        }
    context->memory_limit = limit;
    graph_release(&graph);
}

TEST(papers, all_stop_once_they_meet_a_bound) {
    enum { VERTICES = 9, AMPLE_WORK = 1 << 30 };
    Solver *const solvers[] = {arw_solve,     online_solve, kermis_solve, ares_solve,
                               redumis_solve, evomis_solve, wao_solve,    pls_solve};
    Edge edges[VERTICES - 1];
    for (Vertex v = 1; v < VERTICES; v++) edges[v - 1] = (Edge){v - 1, v};
    Graph path = graph_of_edges(context, VERTICES, edges, COUNT_OF(edges));
    for (size_t i = 0; i < COUNT_OF(solvers); i++) {
        Effort effort = effort_of(context, AMPLE_WORK);
        Task task = task_start(context, &path, &effort, 1, (bool[VERTICES]){false});
        REQUIRE_OK(solvers[i](&task));
        REQUIRE(task.weight == (VERTICES + 1) / 2 && task.bound == task.weight &&
                effort.work < AMPLE_WORK / 1000);
    }
    graph_release(&path);
}
