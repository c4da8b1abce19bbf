/* The minimum cut behind the weighted form of matcher_solve. */
#pragma once

#include "graph/matching.h"

size_t pseudoflow_bytes(size_t vertices);

/* Marks the left vertices that are in every heaviest independent set, and the right ones that are in none.
 * `marks` has the left side first, and starts clear. False if the effort stopped first. */
bool pseudoflow_cut(const Bipartite *graph, void *space, Effort *effort, bool *marks);
