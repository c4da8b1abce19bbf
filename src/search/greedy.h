/* Greedy constructions of maximal independent sets and matchings, in linear time. */
#pragma once

#include "graph/task.h"

typedef enum {
    GREEDY_RANDOM,       /* takes the vertices in random order */
    GREEDY_BY_DEGREE,    /* takes them by rising degree, ties by id: the quickest */
    GREEDY_LEAST_DEGREE, /* takes a vertex with the fewest free neighbours, ties at random */
    GREEDY_COVER         /* leaves out a vertex with the most uncovered edges, until none is uncovered */
} Greedy;

size_t greedy_bytes(Vertex vertices);

/* Extends the independent `set`, which may be empty, to a maximal one. Weights play no part.
 * If the effort stops, the rest is filled in the order of the ids. */
Status greedy_extend(Context *context, const Graph *graph, Greedy kind, Random *random, Effort *effort,
                     bool *set);

/* The quickest bound: of the ends of each matched edge, a set lacks at least the lighter. */
Status bound_by_greedy_matching(Task *task);
