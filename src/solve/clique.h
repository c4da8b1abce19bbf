/* Heavy cliques of a stored graph, by searching for independent sets in the complements of its dense parts.
 */
#pragma once

#include "solve/solve.h"

/* The least budget in which pruning can start, and one that holds the whole graph. If what pruning leaves
 * does not fit, it is searched only in parts, and a notice names the memory that all of it needs. */
size_t clique_least_bytes(const StoreHeader *graph, const SolveSettings *settings);
size_t clique_ample_bytes(const StoreHeader *graph, const SolveSettings *settings, unsigned threads);

/* Leaves a maximal clique in `set`, also when the effort stops, and has offered it to the incumbent. */
Status clique_solve(Context *context, const Store *store, const SolveSettings *settings, Effort *effort,
                    Incumbent *incumbent, Bits *set, bool *out_of_core);
