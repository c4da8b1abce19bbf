/* Turns lists that come in order into runs of the reversed arcs. */
#pragma once

#include "sort/lists.h"
#include "sort/runs.h"

/* The `memory` in which this many streaks make one run. */
size_t transpose_bytes(uint64_t streaks);

static inline size_t transpose_least_bytes(void) {
    return transpose_bytes(0);
}

/* Reads the lists to their end. Several threads may add to one set, each from other sources. */
Status transpose_lists(Context *context, ListReader *lists, size_t memory, RunSet *set);
