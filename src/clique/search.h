/* The search for cliques in a part of the stored graph that fits in memory. */
#pragma once

#include "clique/run.h"

/* The least in which a subgraph of this size is loaded and searched. */
size_t loaded_search_bytes(const StoreHeader *graph, bool weighted, Vertex vertices, ArcCount arcs,
                           unsigned threads);

static inline size_t search_subgraph_bytes(const CliqueRun *run, Vertex vertices, ArcCount arcs) {
    return loaded_search_bytes(&run->store->header, run->settings->weighted, vertices, arcs,
                               run->context->threads);
}

/* What it takes on top of that to run a paper's algorithm on the whole complement, as its paper does. It is 0
 * if the graph is not one for that. */
size_t published_search_bytes(const CliqueSettings *settings, Vertex vertices, ArcCount arcs,
                              unsigned threads);

/* Searches the subgraph on `members`, or the whole graph if that is NULL, for up to `work`. With
 * UNLIMITED_WORK and an effort without limits, it ends when it has stalled. */
Status search_subgraph(CliqueRun *run, const Bits *members, Work work);
