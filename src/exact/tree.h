/* One thread's depth-first branch and reduce, which can be paused and can hand branches to another. */
#pragma once

#include "base/effort.h"
#include "exact/bit_graph.h"

typedef struct Tree Tree;

size_t tree_bytes(Vertex vertices);

/* An idle search on its own copy of the graph. Leaves a failure in the arena's status. */
Tree *tree_open(Arena *arena, const BitGraph *graph);

/* Drops what is left of the last search, and begins one for sets that weigh more than `floor`. */
void tree_start(Tree *tree, Weight floor);

/* Goes on until the tree is idle or the effort stops. From now on only sets above `floor` are sought. */
void tree_search(Tree *tree, Weight floor, Effort *effort);

/* Once it is idle, none of its branches has a set that weighs more than tree_floor. */
bool tree_is_idle(const Tree *tree);
Weight tree_floor(const Tree *tree);

/* The set that raised the floor last, or NULL if that was the caller. */
const Bits *tree_best_set(const Tree *tree);

/* The depth of the highest branch that it could hand over, or NO_VERTEX. */
Vertex tree_spare_depth(const Tree *tree);

/* Moves that branch to an idle tree on the same graph. */
void tree_hand_over(Tree *tree, Tree *idle);
