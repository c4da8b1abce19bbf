/* Solves a stored graph: in memory if it fits the budget, and out of core if not. */
#pragma once

#include "schedule/incumbent.h"
#include "store/store.h"

typedef enum { PROBLEM_INDEPENDENT_SET, PROBLEM_VERTEX_COVER, PROBLEM_CLIQUE } Problem;

/* Sets, weights and bounds here are all in the problem's own terms: a cover's bound is a lower one. */
typedef struct {
    const struct Algorithm *algorithm;
    const struct Parameters *parameters;
    Problem problem;
    bool weighted;
    const Bits *allowed; /* the only vertices that the independent set or clique may have; NULL for all */
    uint64_t seed;
    Work work_limit;
    double deadline; /* on clock_seconds(), with the time for writing taken off; INFINITY for none */
    bool has_target;
    Weight target;
    bool has_initial;        /* the set passed to solve() is a valid start */
    bool is_initial_maximal; /* and is known to be maximal */
    unsigned part, parts;    /* improve only this part; 0 parts means the whole graph */

    /* Optional. It is shown the set that was passed to solve(), complemented if that is a cover. */
    IncumbentReader *read;
    void *reader;
} SolveSettings;

typedef struct {
    Vertex size;
    Weight weight, bound;
    StopReason stop;
    Work work;
    bool out_of_core;
    MethodTotal methods[METHOD_CAPACITY];
    size_t method_count;
} SolveResult;

/* Turns an independent set's weight into the problem's own, and back: for a cover, that of its complement. */
Weight solve_own_weight(const StoreHeader *graph, const SolveSettings *settings, Weight weight);

/* The least budget, and one that holds the whole graph, beside the open store and the caller's set. */
size_t solve_least_bytes(const StoreHeader *graph, const SolveSettings *settings);
size_t solve_ample_bytes(const StoreHeader *graph, const SolveSettings *settings, unsigned threads);

/* Leaves a valid, maximal set (a minimal cover) in `set`, also when cancelled. */
Status solve(Context *context, const Store *store, const SolveSettings *settings, Bits *set,
             SolveResult *result);

/* Replaces the valid `set` by a combination with the valid `other` that is no worse than either. Of the
 * settings, the problem, the weights and the deadline count. */
Status solve_combine(Context *context, const Store *store, const SolveSettings *settings, Bits *set,
                     const Bits *other);
