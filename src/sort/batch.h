/* As much input as one thread sorts at a time, and how it becomes runs. */
#pragma once

#include "sort/runs.h"
#include "sort/streaks.h"

/* A batch holds either arcs or lists. Its space is halved: the input goes in front, and the rest is for
 * sorting. */
typedef struct {
    Arc *space;
    size_t capacity; /* of each half, in arcs */
    size_t arcs;
    size_t list_words; /* 0 if it holds arcs; a list is its source, its size and its targets */

    Chunk chunk;
    StreakFinder finder;
    RunWriter writer;
} Batch;

enum { LEAST_BATCH_CAPACITY = 1 << 16 };

static inline void batch_clear(Batch *batch) {
    batch->arcs = batch->list_words = 0;
}

/* Each takes a first part of what it is given, and returns how many arcs that is. An empty batch takes at
 * least one, and another that takes none is ready to be written. */
size_t batch_add_arcs(Batch *batch, const Arc *arcs, size_t count);
size_t batch_add_list(Batch *batch, Vertex from, const Vertex *targets, size_t count);

/* How many positions in each index its runs can take. */
uint64_t batch_positions(const Batch *batch);

/* Writes runs to both sets, from this position of their indexes on. */
Status batch_write(Batch *batch, RunSet sets[DIRECTIONS], uint64_t position);
