/* The bound at a node of the exact search. */
#pragma once

#include "exact/bit_graph.h"

typedef struct Pruner Pruner;

size_t pruner_bytes(Vertex vertices);

/* Leaves a failure in the arena's status. */
Pruner *pruner_open(Arena *arena, BitGraph *graph);

/* False only if no independent set within `live` weighs more than `limit`, which is not negative. */
bool may_exceed(Pruner *pruner, const Bits *live, Weight limit);
