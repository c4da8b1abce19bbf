/* A small part of a graph in degeneracy order as a bit matrix, and branch and bound for its heaviest clique.
 */
#pragma once

#include "base/bits.h"
#include "base/effort.h"
#include "graph/graph.h"

/* One vertex of the clique that is being extended. */
typedef struct {
    Vertex chosen;
    Weight before; /* the clique's weight without it */
} CliqueBranch;

typedef struct {
    const Graph *earlier;  /* as in a DegeneracyOrder */
    const Vertex *members; /* ascending ranks; the subgraph's vertex i is members[i] */
    Vertex size;
    size_t words;
    ArcCount arcs;
    Bits *rows;

    Vertex *found; /* the ranks in the clique that branch_and_bound has found */
    Vertex found_size;

    Bits *marks;      /* clear between calls; one for each rank */
    Bits *candidates; /* for each branch, the candidates and those of them that are yet to be tried */
    Bits *colourable;
    Vertex *colour;
    Weight *residues;
    CliqueBranch *branches;
    Work work;
} BitSubgraph;

/* For subgraphs of up to `capacity` of a graph's `vertices`. */
size_t bit_subgraph_bytes(Vertex vertices, Vertex capacity);

/* Leaves a failure in the arena's status. */
BitSubgraph bit_subgraph_open(Arena *arena, const Graph *earlier, Vertex capacity);

/* `members` must stay until the next load. */
void bit_subgraph_load(BitSubgraph *subgraph, const Vertex *members, Vertex size, Effort *effort);

/* Raises `*best` for each heavier clique that it finds, and leaves the last in `found`. Returns a bound on
 * the subgraph's cliques, which is at most `*best` unless the effort stopped first. `*best` may be negative.
 */
Weight branch_and_bound(BitSubgraph *subgraph, Weight *best, Effort *effort);

static inline ArcCount bit_subgraph_missing_arcs(const BitSubgraph *subgraph) {
    return (ArcCount)subgraph->size * subgraph->size - subgraph->size - subgraph->arcs;
}

/* The graph whose independent sets are the subgraph's cliques. */
Status bit_subgraph_complement(Context *context, const BitSubgraph *subgraph, Graph *complement);
