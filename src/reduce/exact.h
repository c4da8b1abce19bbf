/* Optimal sets of small graphs, such as the components of a kernel. */
#pragma once

#include "graph/task.h"

enum { EXACT_MAX_VERTICES = 2048 };

size_t exact_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* A Solver that lowers task->bound to task->weight if it finishes. That can take exponential time, so give
 * it a slice of the effort; a good set to start from helps. Of a graph with more than EXACT_MAX_VERTICES it
 * only makes the set maximal. */
Status solve_exactly(Task *task);
