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
} WidthMeter;

size_t width_meter_bytes(Vertex vertices, ArcCount arcs);

/* Close it on failure too. */
Status width_meter_open(Context *context, const Graph *graph, WidthMeter *meter);

/* Harmless on a zeroed or closed meter. */
void width_meter_close(WidthMeter *meter);

/* The width: the fewest directed paths that partition the vertices. 0 if the effort stops first. */
Status width_meter_measure(WidthMeter *meter, const Vertex *order, Effort *effort, Vertex *width);

/* Reads an independent set off the minimum cut. Unless the effort stops first, it is at least of the width.
 */
Status width_meter_read_set(WidthMeter *meter, const Vertex *order, Effort *effort, bool *set);
