/* The search of a graph that reductions have finished with: rounds of growing length, shared among the
 * methods by what they gain, with reviews of the components in between. */
#pragma once

#include "graph/task.h"

size_t campaign_bytes(Vertex vertices, ArcCount arcs, unsigned threads);

/* Solvers for a task whose set is maximal. The opening is just the first rounds, and proves nothing. */
Status run_campaign(Task *task);
Status run_opening(Task *task);
