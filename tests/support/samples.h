/* Seeded inputs for testing exact methods against brute force. */
#pragma once

#include "base/effort.h"
#include "support/graphs.h"

Effort effort_of(const Context *context, Work work);

/* Up to `most` vertices, of any density and locality, now and then with twins. If `weighted`, the weights are
 * in turn nearly equal, spread out, or partly zero. */
Graph sample_graph(Context *context, Random *random, Vertex most, bool weighted);

/* Overwrites `set` with a random maximal independent set. */
void sample_set(const Graph *graph, Random *random, bool *set);
