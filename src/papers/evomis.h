/* EvoMIS (Lamm, Sanders and Schulz, 2015): evolution that exchanges whole blocks of a partition. */
#pragma once

#include "graph/task.h"

/* With more memory than this, the population and the pool grow to their full sizes. */
size_t evomis_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* A Solver on one thread, without weights. The task's set, unless empty, is the first individual. */
Status evomis_solve(Task *task);

/* The evolution as ReduMIS runs it. It also merges sets optimally, and it returns once it has converged,
 * however much effort is left. */
Status evomis_converge(Task *task);
