/* The search of a graph that reductions have finished with. The scheduler shares it among the methods. */
#pragma once

#include "graph/task.h"

size_t search_bytes(Vertex vertices, ArcCount arcs, unsigned threads);

/* Solvers for a task whose set is maximal. The brief search is just the first turns, and proves nothing. */
Status search_solve(Task *task);
Status search_briefly(Task *task);
