/* Large graphs with known optima: many small graphs side by side. */
#pragma once

#include "base/bits.h"
#include "support/stores.h"

typedef struct {
    Vertex tiles, tile_size;
    size_t tile_edges; /* 0: tile k is graph_of_mask(k), so enough tiles give every graph of that size */
    uint32_t heaviest; /* 0: no weights */
    bool is_scattered; /* tile k has the vertices k, k + tiles, k + 2 * tiles... and so no locality */
    Vertex run;        /* if scattered, so many of a tile's vertices stay together; it divides the size */
    uint64_t seed;
} TiledPlan;

typedef struct {
    TiledPlan plan;
    Graph graph;
    Store store;
    Weight optimum;
    Bits *set; /* empty at first */
} TiledGraph;

void tiled_build(Context *context, TiledPlan plan, TiledGraph *tiled);
void tiled_release(TiledGraph *tiled);

/* The optimum of the subgraph on `members`, by brute force on each tile. */
Weight tiled_optimum_within(Context *context, const TiledGraph *tiled, const Bits *members);

/* Requires that `set` is independent, and maximal if so asked. Returns its weight. */
Weight require_independent_bits(const Graph *graph, const Bits *set, bool must_be_maximal);
