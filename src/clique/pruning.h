/* Passes over the stored graph that drop the vertices whose closed neighbourhoods are too light. */
#pragma once

#include "clique/run.h"

typedef enum {
    PRUNE_SAFELY,    /* only vertices that are in no clique heavier than the best; may leave too many */
    PRUNE_TO_DENSEST /* then those of the lightest neighbourhoods too, until the rest fits and is small */
} CliquePruning;

typedef struct {
    Bits *alive;     /* the caller's; receives the vertices that are left */
    size_t lacking;  /* the memory that a search of them needs beyond what is available */
    Vertex heaviest; /* has the heaviest neighbourhood in the last pass that kept any; or NO_VERTEX */
} PrunedGraph;

/* Beside `alive`. */
size_t prune_store_bytes(Vertex vertices, bool weighted, unsigned threads);

/* Ends once the rest fits or passes no longer pay, and sets run->unloaded. If the effort stops, only
 * `heaviest` means anything. */
Status prune_store(CliqueRun *run, CliquePruning pruning, PrunedGraph *pruned);
