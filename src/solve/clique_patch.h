/* A small part of a ranked graph as a bit matrix, and branch and bound for its heaviest clique. */
#pragma once

#include "base/bits.h"
#include "base/effort.h"
#include "graph/graph.h"

/* One vertex of the clique that is being extended. */
typedef struct {
    Vertex chosen;
    Weight before; /* the clique's weight without it */
} Choice;

typedef struct {
    const Graph *earlier;  /* as in a Ranking */
    const Vertex *members; /* ascending ranks; the patch's vertex i is members[i] */
    Vertex size;
    size_t words;
    ArcCount arcs;
    Bits *rows;

    Vertex *found; /* the ranks in the clique that patch_search has found */
    Vertex found_size;

    Bits *marks;  /* clear between calls; one for each rank */
    Bits *levels; /* for each choice, the candidates and those of them that are yet to be tried */
    Bits *colourable;
    Vertex *colour;
    Weight *residues;
    Choice *choices;
    Work work;
} Patch;

/* For patches of up to `capacity` of a graph's `vertices`. */
size_t patch_bytes(Vertex vertices, Vertex capacity);

/* Leaves a failure in the arena's status. */
Patch patch_open(Arena *arena, const Graph *earlier, Vertex capacity);

/* `members` must stay until the next load. */
void patch_load(Patch *patch, const Vertex *members, Vertex size, Effort *effort);

/* Raises `*best` for each heavier clique that it finds, and leaves the last in `found`. Returns a bound on
 * the patch's cliques, which is at most `*best` unless the effort stopped first. `*best` may be negative. */
Weight patch_search(Patch *patch, Weight *best, Effort *effort);

static inline ArcCount patch_missing_arcs(const Patch *patch) {
    return (ArcCount)patch->size * patch->size - patch->size - patch->arcs;
}

/* The graph whose independent sets are the patch's cliques. */
Status patch_complement(Context *context, const Patch *patch, Graph *complement);
