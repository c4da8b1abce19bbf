/* EvoMIS's combine operations: an offspring takes each block of a partition from one parent. */
#pragma once

#include "base/bits.h"
#include "graph/matching.h"
#include "graph/task.h"
#include "papers/partition.h"

typedef struct {
    Task *task; /* for its graph, budget, effort and random numbers */
    Vertex *listed, *local;
} Combiner;

/* For the combiner, and beside that for any one operation. */
size_t combiner_bytes(Vertex vertices);
size_t crossover_bytes(Vertex vertices, ArcCount arcs);

/* Leaves a failure in the arena's status. */
Combiner combiner_open(Arena *arena, Task *task);

/* For each block, the first of the parents with the most vertices in it. `donors` has MOST_BLOCKS entries. */
void choose_donors(Combiner *combiner, const Block *labels, const Bits *const *parents, size_t count,
                   const Bits **donors);

/* Each of these makes `child` an independent set, from the parent that `donors` names for each block. */

/* The separator's vertices are left out, then added by least degree. */
Status cross_at_separator(Combiner *combiner, const Block *labels, const Bits *const *donors, bool *child);

/* For two blocks. The fewest vertices that cover the cut edges within the set are left out. */
Status cross_at_bisection(Combiner *combiner, const Block *labels, const Bits *const *donors, bool *child);

/* For any number of blocks. A greedy cover of the cut edges within the set is left out. */
Status cross_at_cut(Combiner *combiner, const Block *labels, const Bits *const *donors, bool *child);

/* Without a partition: `child` becomes a largest independent set within its union with `other`. */
Status cross_by_merging(Combiner *combiner, bool *child, const bool *other, Weight *gain);
