/* A graph in order of falling core number, with each edge listed only at its later end. Every clique is then
 * its last vertex and some of that vertex's list, and no list is longer than the highest core number. */
#pragma once

#include "base/bits.h"
#include "base/effort.h"
#include "base/random.h"
#include "graph/graph.h"

typedef struct {
    Graph earlier;   /* not symmetric: each list holds the neighbours of lower rank */
    Vertex *origins; /* the stored vertex of each rank; in the arena of `earlier` */
    Vertex longest;
} DegeneracyOrder;

/* The most that degeneracy_order_build takes at once, beside the graph. */
size_t degeneracy_order_bytes(Vertex vertices, ArcCount arcs, bool weighted);

/* `graph` is the stored graph's subgraph on `members`, or all of it if that is NULL.
 * If the effort stops, `origins` stays NULL. Release `earlier` afterwards, on failure too. */
Status degeneracy_order_build(Context *context, const Graph *graph, const Bits *members, Random *random,
                              Effort *effort, DegeneracyOrder *order);

/* Colours the ranks greedily. A clique has at most one vertex of each colour, which bounds its weight. */
Status colouring_bound(Context *context, const DegeneracyOrder *order, Effort *effort, Weight *bound);
