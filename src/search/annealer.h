/* One independent set under thermal noise, with or without weights. Its only move lets an outsider in and
 * evicts its neighbours. Few vertices can move at any moment, so a sweep tests many at a time. */
#pragma once

#include "graph/task.h"
#include "search/cooling.h"

typedef struct {
    const Graph *graph;
    Random random;
    int32_t *prices; /* the weights, scaled so that no neighbourhood's sum overflows; NULL if all are 1 */
    double typical_price;
    int32_t *losses;  /* the price of a vertex's neighbours in the set less its own; far more for a member */
    float *quantiles; /* of the tolerated loss at temperature 1, in random order */
    int32_t *noise;   /* the same at the present temperature */
    Vertex *evicted;
} Annealer;

size_t annealer_bytes(Vertex vertices, ArcCount arcs, bool weighted);

/* False for degrees in the hundreds of millions, which would overflow the losses. */
bool annealer_suits(const Graph *graph);

/* The arena owns the arrays. Load a set before anything else. */
Status annealer_open(Arena *arena, const Graph *graph, uint64_t seed, Annealer *annealer);

/* Starts from an independent set, or from nothing if `set` is NULL. */
void annealer_load(Annealer *annealer, const bool *set, Effort *effort);

/* Spends about `work` of the task's effort on an anneal that ends with sweeps in which no move loses. The
 * task is only reported on. */
Status annealer_cool(Annealer *annealer, Cooling cooling, Work work, const Task *task);

/* Writes out the present set, which need not be maximal, and returns its weight. */
Weight annealer_read(const Annealer *annealer, bool *set, Effort *effort);
