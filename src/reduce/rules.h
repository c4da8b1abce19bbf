/* The reduction rules. Each heeds reducer->rules, and is skipped when there is no room for it. */
#pragma once

#include "reduce/reducer.h"

/* Applies the rules for degrees up to two until the urgent stack is empty. False if the effort stopped. */
bool reduce_urgent(Reducer *reducer);

/* Each tries the rules that centre on one live vertex of degree 1 to MAX_GATHERED - 1. */
void reduce_locally(Reducer *reducer, Vertex v);
void reduce_if_unconfined(Reducer *reducer, Vertex v);

/* Passes over the whole graph. */
Status reduce_twins(Reducer *reducer);
Status reduce_by_lp(Reducer *reducer, Work allowance);

/* The rest are parts of the above. `neighbours` is v's gathered list, which they may reorder. True means that
 * v is gone. */

/* v's neighbours are a clique. */
bool reduce_simplicial(Reducer *reducer, Vertex v, const Vertex *neighbours);

/* v's neighbours but the last are a clique. */
bool fold_funnel(Reducer *reducer, Vertex v, Vertex *neighbours);

bool reduce_by_struction(Reducer *reducer, Vertex v, const Vertex *neighbours);
bool fold_four_cycle(Reducer *reducer, Vertex v, const Vertex *neighbours);

/* Takes `count` vertices with the same neighbours if no independent set among those outweighs them, and folds
 * them if only all of the neighbours together do. */
bool reduce_heavy(Reducer *reducer, const Vertex *twins, Vertex count, Vertex *neighbours);
