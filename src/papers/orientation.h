/* Acyclic orientations, as orders of the vertices: each edge points from its earlier end to its later. */
#pragma once

#include "graph/matching.h"
#include "papers/chains.h"

/* The first `point` vertices of `head`, then the others as `tail` orders them.
 * `taken` is working space for each vertex, clear before and after. */
void orientation_cross(const Vertex *head, const Vertex *tail, Vertex vertices, Vertex point, bool *taken,
                       Vertex *child);

/* The parent's order with its vertex at `point` moved to the front, which makes that a source. */
void orientation_mutate(const Vertex *parent, Vertex vertices, Vertex point, Vertex *child);

/* Measures orientations of one graph, on one thread. */
typedef struct {
    const Graph *graph;
    Chains chains; /* without rows if the graph does not suit them */
    Matcher matcher;
    Vertex *positions;
    ArcCount *offsets;
    Vertex *tails;
} Gauge;

size_t gauge_bytes(Vertex vertices, ArcCount arcs);

/* Close it on failure too. */
Status gauge_open(Context *context, const Graph *graph, Gauge *gauge);

/* Harmless on a zeroed or closed gauge. */
void gauge_close(Gauge *gauge);

/* The width: the fewest directed paths that partition the vertices. 0 if the effort stops first. */
Status gauge_width(Gauge *gauge, const Vertex *order, Effort *effort, Vertex *width);

/* Reads an independent set off the minimum cut. Unless the effort stops first, it is at least of the width.
 */
Status gauge_read_set(Gauge *gauge, const Vertex *order, Effort *effort, bool *set);
