/* The ensemble as a solver of its own, for a graph with locality and without weights. */
#pragma once

#include "graph/task.h"

size_t ensemble_solver_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* One run on one thread, planned to take all of the effort, which must be limited. */
Status ensemble_solve(Task *task);
