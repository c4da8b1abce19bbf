/* Turns arcs into a store's symmetric lists, within a fixed amount of memory, by an external sort. */
#pragma once

#include "sort/arcs.h"
#include "store/writer.h"

typedef struct ArcSorter ArcSorter;

/* The least `memory` that keeps this many threads busy. Any amount from sorter_least_bytes(1) up works. */
size_t sorter_least_bytes(unsigned threads);

/* The sorter takes up to `memory` from the budget, and only as it needs it. */
Status sorter_open(Context *context, size_t memory, ArcSorter **sorter);

/* Arcs may come in any order, with repeats and loops; those in ascending order are sorted fastest. One
 * thread at a time may call this, best with thousands of arcs at once. */
Status sorter_add(ArcSorter *sorter, const Arc *arcs, size_t count);

/* Writes every arc in both directions, without repeats or loops, and ends the writer's lists. The header's
 * `self_loops` becomes the number of vertices that had a loop. All arcs must lie below `vertices`. */
Status sorter_write(ArcSorter *sorter, Vertex vertices, StoreWriter *writer);

/* After sorter_write: whether each arc's reverse was among the arcs added. */
bool sorter_was_symmetric(const ArcSorter *sorter);

/* Harmless on NULL. */
void sorter_close(ArcSorter *sorter);
