/* Merges runs into fewer, when there are too many to read at once. */
#pragma once

#include "sort/runs.h"

/* The least `memory` for each thread. */
size_t compaction_least_bytes(void);

/* One level of merging, over the whole set. `runs`, of which there are at least two, becomes their new
 * number: at most `wanted` if memory allows, and in any case at most half as many, rounded up. */
Status run_set_compact(Context *context, RunSet *set, size_t memory, size_t wanted, size_t *runs);
