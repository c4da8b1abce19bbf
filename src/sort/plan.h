/* Cuts the vertices into ranges that threads can merge independently. */
#pragma once

#include "sort/lists.h"

/* Part i is the vertices from borders[i] up to borders[i + 1]. */
typedef struct {
    Vertex *borders;
    size_t parts;
} MergePlan;

/* Spreads a cost evenly over a range that is not empty. A cost is about a byte of the store. The order of the
 * calls does not matter. */
void cost_add(CostHistogram *histogram, VertexRange range, uint64_t cost);

/* Gives the parts about equal costs, small enough that a part's output fits a writer's buffer. Needs up to
 * `memory` for a while, and keeps at most a sixteenth of that in the arena. */
Status plan_merge(Arena *arena, ListSource *const sources[DIRECTIONS], Vertex vertices, unsigned threads,
                  size_t memory, MergePlan *plan);
