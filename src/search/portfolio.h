/* The best that memory allows: reductions, bounds, exact answers and searches that pool their sets. */
#pragma once

#include "graph/task.h"

size_t portfolio_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* A Solver that continues from the task's set, and uses the context's threads. */
Status portfolio_solve(Task *task);
