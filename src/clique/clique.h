/* Heavy cliques of a stored graph. Passes prune it until the rest fits in memory. There branch and bound
 * takes turns with a search for independent sets in the complements of the dense parts. */
#pragma once

#include "graph/task.h"
#include "store/store.h"

typedef struct {
    Solver *solve; /* finds independent sets in complements */
    SolverBytes *bytes;
    const struct Parameters *parameters;
    bool
        is_published; /* a paper's algorithm, which gets the complement of a small or dense graph to itself */

    bool weighted;       /* weights are wanted, and the store has them */
    const Bits *allowed; /* the only vertices that the clique may have; NULL for all */
    bool has_initial;    /* the set is a clique to start from */
    uint64_t seed;
} CliqueSettings;

/* The least budget in which pruning can start, and one that holds the whole graph. If what pruning leaves
 * does not fit, it is searched only in parts, and a notice names the memory that all of it needs. */
size_t clique_least_bytes(const StoreHeader *graph, bool weighted, unsigned threads);
size_t clique_ample_bytes(const StoreHeader *graph, const CliqueSettings *settings, unsigned threads);

/* Leaves a maximal clique in `set`, also when the effort stops. Its weight is the incumbent's. */
Status clique_solve(Context *context, const Store *store, const CliqueSettings *settings, Effort *effort,
                    Incumbent *incumbent, Bits *set, bool *out_of_core);
