/* A first set within about 1% of the best on sparse graphs, in a few passes and 12 bytes for each vertex. */
#pragma once

#include "graph/task.h"

size_t quick_peeling_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* For a task without weights, with an empty set, and with fewer than 2^31 vertices. It also gives a bound. */
Status solve_by_quick_peeling(Task *task);
