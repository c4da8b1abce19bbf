/* Small graphs for tests, and the slow, plain answers that algorithms are checked against. */
#pragma once

#include "base/random.h"
#include "graph/graph.h"
#include "support/test.h"

typedef struct {
    Vertex u, v;
} Edge;

/* Loops and repeats are dropped. Release every graph with graph_release. */
Graph graph_of_edges(Context *context, Vertex vertices, const Edge *edges, size_t count);

/* Bit k of `mask` is the k-th pair of vertices, so the masks below 2^(n(n-1)/2) give every graph. */
Graph graph_of_mask(Context *context, Vertex vertices, uint64_t mask);

/* About `edges` random edges, each between vertices at most `reach` apart. */
Graph random_graph(Context *context, Random *random, Vertex vertices, size_t edges, Vertex reach);

/* Gives each vertex a weight from 1 to `heaviest`. */
void add_random_weights(Graph *graph, Random *random, uint32_t heaviest);

/* The weight of a maximum independent set. Takes up to 64 vertices; quick up to about 30. */
Weight brute_force_optimum(const Graph *graph);

bool is_independent(const Graph *graph, const bool *set);
bool is_maximal_independent(const Graph *graph, const bool *set);
