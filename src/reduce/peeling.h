/* Reducing-peeling: a strong first set in near-linear time. */
#pragma once

#include "graph/task.h"

size_t peeling_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* A Solver that builds one set, which varies with task->random, and offers it. It applies the cheap exact
 * rules, and drops the least promising vertex whenever none applies. It also lowers the bound. */
Status solve_by_peeling(Task *task);
