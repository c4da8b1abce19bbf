/* The search that `auto` uses on small dense graphs and components. */
#pragma once

#include "graph/task.h"

/* Whether dense_solve is likely to beat the sparse searches on a graph of this size. */
bool dense_suits(uint64_t vertices, ArcCount arcs);

size_t dense_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* A Solver in which several searches take turns on all threads. It advances task->random, so that another
 * call searches elsewhere. What the searches learn is lost between calls: let repeated slices grow. */
Status dense_solve(Task *task);
