/* What a clique search does on the stored graph, without loading it. */
#pragma once

#include "solve/clique_record.h"

/* For either call, the bit set that prune_store is given included. */
size_t clique_stream_bytes(const StoreHeader *graph, bool weighted, unsigned threads);

/* Makes the record's clique maximal. */
Status complete_clique(Record *record);

typedef enum {
    PRUNE_SAFELY,    /* only vertices that are in no clique heavier than the best; may leave too many */
    PRUNE_TO_DENSEST /* then those of the lightest neighbourhoods too, until the rest fits and is small */
} Pruning;

/* What it takes to load and search a subgraph of this size. */
typedef size_t LoadedBytes(const Record *record, Vertex vertices, ArcCount arcs);

/* Fills `alive` with the vertices that are left, and sets record->unloaded. It ends once they fit the memory
 * that is available now, and otherwise stores the bytes `lacking`. If the effort stops, both mean nothing. */
Status prune_store(Record *record, Pruning pruning, LoadedBytes *loaded_bytes, Bits *alive, size_t *lacking);
