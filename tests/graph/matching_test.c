#include "graph/matching.h"

#include "support/samples.h"

#include <string.h>

enum { SMALL = 24, LARGE = 3000 };

/* Favoured vertices are worth a little more and the others a little less, so that the optimum also tells how
 * ties must fall. */
static Weight biased_weight(const Graph *graph, Vertex v, const bool *favoured) {
    return graph_weight(graph, v) * 4 * SMALL + (favoured[v] ? 1 : -1);
}

static Weight best_in_union(const Graph *graph, const bool *favoured, const bool *other) {
    Weight weights[SMALL];
    Graph biased = *graph;
    biased.weights = weights;
    for (Vertex v = 0; v < graph->vertices; v++)
        weights[v] = favoured[v] || other[v] ? MAX(0, biased_weight(graph, v, favoured)) : 0;
    return brute_force_optimum(&biased);
}

static void check_merge(Context *context, Matcher *matcher, const Graph *graph, Random *random, Ties ties) {
    bool first[SMALL], second[SMALL], merged[SMALL], listed[SMALL];
    sample_set(graph, random, first);
    sample_set(graph, random, second);
    memcpy(merged, first, graph->vertices);
    memcpy(listed, first, graph->vertices);
    Effort effort = effort_of(context, UNLIMITED_WORK);
    Weight gain, reached = 0;
    REQUIRE_OK(merge_sets(matcher, graph, merged, second, ties, &effort, &gain));
    REQUIRE(is_independent(graph, merged));
    REQUIRE_EQUAL(graph_set_weight(graph, merged), graph_set_weight(graph, first) + gain);

    const bool *favoured = ties == TIES_KEEP ? first : second, *other = ties == TIES_KEEP ? second : first;
    Vertex differing[SMALL], count = 0;
    for (Vertex v = graph->vertices; v--;) {
        reached += merged[v] ? biased_weight(graph, v, favoured) : 0;
        if (first[v] != second[v]) differing[count++] = v;
    }
    REQUIRE_EQUAL(reached, best_in_union(graph, favoured, other));
    REQUIRE_OK(merge_difference(matcher, graph, listed, differing, count, ties, &effort, &gain));
    REQUIRE(memcmp(listed, merged, graph->vertices) == 0);
}

TEST(matching, merges_are_optimal_and_break_ties_as_told) {
    Random random = random_seeded(1);
    Matcher matcher = matcher_open(context);
    for (unsigned round = 0; round < 4000; round++) {
        Graph graph = sample_graph(context, &random, SMALL, round & 1);
        check_merge(context, &matcher, &graph, &random, round & 2 ? TIES_KEEP : TIES_ADOPT);
        graph_release(&graph);
    }
    matcher_close(&matcher);
}

static Bipartite double_cover(const Graph *graph, const Weight *weights) {
    return (Bipartite){graph->vertices, graph->vertices, graph->offsets, graph->neighbours, weights, weights};
}

/* A matching and an independent set whose sizes add up to the vertices prove each other optimal. */
static void check_certificate(const Graph *graph, const Matcher *matcher) {
    bool is_used[LARGE] = {0};
    Weight pairs = 0, chosen = 0;
    for (Vertex v = 0; v < graph->vertices; v++) {
        chosen += matcher->in_left[v] + matcher->in_right[v];
        FOR_NEIGHBOURS (u, graph, v) REQUIRE(!matcher->in_left[v] || !matcher->in_right[u]);
        const Vertex partner = matcher->partner[v];
        if (partner == NO_VERTEX) continue;
        REQUIRE(graph_adjacent(graph, v, partner) && !is_used[partner]);
        is_used[partner] = true;
        pairs++;
    }
    REQUIRE_EQUAL(matcher->matched, pairs);
    REQUIRE_EQUAL(chosen + pairs, 2 * graph->vertices);
}

TEST(matching, large_matchings_are_certified_and_agree_with_the_cut) {
    Random random = random_seeded(2);
    Matcher plain = matcher_open(context), weighted = matcher_open(context);
    Weight sevens[LARGE];
    for (Vertex v = 0; v < LARGE; v++) sevens[v] = 7;
    for (unsigned round = 0; round < 20; round++) {
        Graph graph = random_graph(context, &random, LARGE, LARGE + 150 * round, round & 1 ? 30 : LARGE);
        const Bipartite unit = double_cover(&graph, NULL), scaled = double_cover(&graph, sevens);
        Effort effort = effort_of(context, UNLIMITED_WORK);
        REQUIRE_OK(matcher_solve(&plain, &unit, &effort));
        check_certificate(&graph, &plain);
        REQUIRE_OK(matcher_solve(&weighted, &scaled, &effort));
        REQUIRE_EQUAL(weighted.matched, 7 * plain.matched);
        REQUIRE(memcmp(weighted.in_left, plain.in_left, LARGE) == 0);
        graph_release(&graph);
    }
    matcher_close(&plain);
    matcher_close(&weighted);
}

TEST(matching, a_stopped_merge_loses_nothing_and_keeps_to_its_estimate) {
    Random random = random_seeded(3);
    for (unsigned round = 0; round < 24; round++) {
        Graph graph = random_graph(context, &random, LARGE, (size_t)3 * LARGE, LARGE);
        if (round & 1) add_random_weights(&graph, &random, 50);
        bool set[LARGE], other[LARGE];
        sample_set(&graph, &random, set);
        sample_set(&graph, &random, other);
        const Weight before = graph_set_weight(&graph, set);
        Context tight;
        REQUIRE_OK(context_fork(context, merge_bytes(LARGE, graph_arcs(&graph), round & 1), 1, &tight));
        Matcher matcher = matcher_open(&tight);
        Effort effort = effort_of(context, (Work)1500 * round);
        Weight gain;
        REQUIRE_OK(merge_sets(&matcher, &graph, set, other, TIES_ADOPT, &effort, &gain));
        REQUIRE(gain >= 0 && is_independent(&graph, set));
        REQUIRE_EQUAL(graph_set_weight(&graph, set), before + gain);
        matcher_close(&matcher);
        REQUIRE_OK(context_join(context, &tight, STATUS_OK));
        graph_release(&graph);
    }
}
