/* Cutting: a bet that the vertices of highest degree are in no best set. A bound on what is left says nothing
 * about the whole graph. Each function sets the entries of `cut` for the vertices it picks. */
#pragma once

#include "base/random.h"
#include "graph/graph.h"

size_t cut_bytes(Vertex vertices);

/* Absolute: every vertex with more than `degree` neighbours. */
void cut_above_degree(const Graph *graph, Vertex degree, bool *cut);

/* Absolute: the `count` vertices of highest degree. */
Status cut_highest(Context *context, const Graph *graph, Vertex count, Random *random, bool *cut);

/* Relative: `count` times, the vertex with the most neighbours that are not yet cut. */
Status cut_relative(Context *context, const Graph *graph, Vertex count, Random *random, bool *cut);
