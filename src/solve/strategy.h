/* The order of a run: reduce while streaming, cut, then solve in memory if what is left fits, and out of core
 * if not. Works on independent sets only. */
#pragma once

#include "solve/solve.h"
#include "stream/task.h"

/* The least budget for streaming passes and small windows. */
size_t streaming_bytes(Vertex vertices, unsigned threads);

/* As many of the context's threads as its budget can stream with, and at least one. */
unsigned streaming_threads(const Context *context, Vertex vertices);

/* What it takes to load the whole graph and run the algorithm on it. */
size_t loading_bytes(const StoreHeader *graph, const SolveSettings *settings, unsigned threads);

/* Leaves a maximal set in `set`, which is independent, and has offered it to the incumbent. */
Status run_strategy(Context *context, const Store *store, const SolveSettings *settings, Effort *effort,
                    Incumbent *incumbent, Bits *set, bool *out_of_core);
