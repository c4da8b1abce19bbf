#include "solve/check.h"
#include "support/stores.h"

static bool pair_is_allowed(const Graph *graph, Problem problem, Bits set, Vertex u, Vertex v) {
    const bool has_u = bits_has(&set, u), has_v = bits_has(&set, v), adjacent = graph_adjacent(graph, u, v);
    if (problem == PROBLEM_VERTEX_COVER) return !adjacent || has_u || has_v;
    return !has_u || !has_v || adjacent == (problem == PROBLEM_CLIQUE);
}

static bool is_valid(const Graph *graph, Problem problem, Bits set) {
    for (Vertex u = 0; u < graph->vertices; u++)
        for (Vertex v = 0; v < u; v++)
            if (!pair_is_allowed(graph, problem, set, u, v)) return false;
    return true;
}

static bool can_improve(const Graph *graph, Problem problem, Bits set) {
    for (Vertex v = 0; v < graph->vertices; v++)
        if (bits_has(&set, v) == (problem == PROBLEM_VERTEX_COVER) &&
            is_valid(graph, problem, set ^ (Bits)1 << v))
            return true;
    return false;
}

TEST(check, verdicts_match_the_definitions_on_every_subset) {
    Random random = random_seeded(4);
    context->io = IO_SYNC;
    for (int round = 0; round < 8; round++) {
        Graph graph = graph_of_mask(context, 6, random_next(&random));
        Store store;
        store_graph(context, &graph, NULL, &store);
        for (Problem problem = PROBLEM_INDEPENDENT_SET; problem <= PROBLEM_CLIQUE; problem++)
            for (Bits set = 0; set < 64; set++) {
                SetReport report;
                REQUIRE_OK(check_set(context, &store, problem, false, &set, &report));
                REQUIRE_EQUAL(report.valid, is_valid(&graph, problem, set));
                REQUIRE_EQUAL(report.maximal, report.valid && !can_improve(&graph, problem, set));
                REQUIRE(report.valid ||
                        (report.offender[0] != report.offender[1] &&
                         !pair_is_allowed(&graph, problem, set, report.offender[0], report.offender[1])));
            }
        store_close(&store);
        graph_release(&graph);
    }
}
