/* Cuts the vertices into ranges that threads can merge independently. */
#pragma once

#include "sort/runs.h"

/* Part i is the vertices from borders[i] up to borders[i + 1]. */
typedef struct {
    Vertex *borders;
    size_t parts;
} MergePlan;

/* Gives the parts about equal shares of the sets, small enough that a part's output fits a writer's buffer.
 * Needs up to `memory` for a while, and keeps at most a sixteenth of that in the arena. */
Status plan_merge(Arena *arena, const RunSet *sets, size_t set_count, Vertex vertices, unsigned threads,
                  size_t memory, MergePlan *plan);
