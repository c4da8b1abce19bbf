/* Covers by cliques. Give cliques shares, so that those around each vertex add up to its weight: a set meets
 * a clique at most once, so it weighs at most the sum of all shares. */
#pragma once

#include "base/effort.h"
#include "bound/rows.h"

/* Working space for growing cliques greedily. */
typedef struct {
    const Graph *graph;
    float *appeal;   /* of each vertex; those with none are left out */
    Vertex *members; /* of the last clique */
    Work work;
} CliqueFinder;

/* Grows a clique from v, always by the most appealing common neighbour, and returns its size. */
Vertex grow_clique(CliqueFinder *finder, Vertex v);

size_t greedy_cover_bytes(Vertex vertices);

/* Covers the vertices in order of degree, and stores the sum of the shares. `pool` may be NULL. */
Status cover_greedily(Context *context, const Graph *graph, Effort *effort, RowPool *pool, Weight *bound);
