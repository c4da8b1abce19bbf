/* Where a reducer's lists are kept: adding edges to them, and packing what is left into a smaller graph. */
#pragma once

#include "reduce/reducer.h"

/* The size of the pool for a graph. */
static inline size_t pool_entries(Vertex vertices, ArcCount arcs) {
    return arcs + arcs / 8 + (size_t)2 * vertices + 256;
}

/* Drops the removed vertices from a writable list. */
void list_trim(Reducer *reducer, Vertex v);

/* Trims a list if that is possible and costs no more than the removals did. */
static inline void list_tidy(Reducer *reducer, Vertex v) {
    if (reducer->is_writable && reducer->lists[v].size / 2 > reducer->degrees[v] + 2) list_trim(reducer, v);
}

/* Makes room for each of `heirs` to inherit from `donor`. Before they do, each heir must lose a neighbour, as
 * must the donor, and `donor_goes` says whether it is removed too. A rule that finds no room is skipped. */
bool lists_can_inherit(Reducer *reducer, const Vertex *heirs, Vertex count, Vertex donor, bool donor_goes);

/* Makes room for v to reach `degree`, in a rule that adds no more edges than it removes. */
bool list_can_hold(Reducer *reducer, Vertex v, ArcCount degree);

/* Joins `heir` to the live neighbours of `donor`, which is not one of its own and may have been removed. */
void list_inherit(Reducer *reducer, Vertex heir, Vertex donor);

/* Whether half of the graph is gone, or enough rules wait for room. */
bool repack_is_due(const Reducer *reducer);

/* Renumbers the live vertices in their order and makes their lists contiguous, trimmed and writable. */
Status repack(Reducer *reducer);
