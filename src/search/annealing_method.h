/* Simulated annealing over independent sets. */
#pragma once

#include "graph/task.h"

size_t anneal_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* A lean Solver on one thread, for graphs too large to reduce. It fits its cooling to the effort left. */
Status anneal_solve(Task *task);
