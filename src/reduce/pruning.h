/* The bound at each node of the exact solver. */
#pragma once

#include "reduce/bit_graph.h"

typedef struct {
    BitGraph *graph;
    struct Clique *cliques;
    Vertex clique_count;
    Vertex *members;   /* of the cliques, one after another */
    Vertex *clique_of; /* each vertex */
    Vertex *barred_by; /* the clique whose forced vertex ruled each vertex out */
    Vertex *queue, *touched, *blamed;
    Vertex blamed_count;
    Weight *uncovered;
    Bits usable[MAX_ROW_WORDS]; /* the members of cliques that are in no conflict yet */
} Pruner;

size_t pruner_bytes(Vertex vertices);

/* A failure shows in the arena's status. */
Pruner pruner_open(Arena *arena, BitGraph *graph);

/* False only if no independent set among the `live` vertices weighs more than `limit`. */
bool may_exceed(Pruner *pruner, const Bits *live, Weight limit);
