/* Heaviest independent sets of bipartite graphs, and through them the best set within the union of two. */
#pragma once

#include "base/effort.h"
#include "graph/graph.h"

/* A view of arrays that the caller owns. Each side numbers its vertices from 0. */
typedef struct {
    Vertex left, right;
    const ArcCount *offsets;                    /* left + 1 of them */
    const Vertex *neighbours;                   /* of the left vertices, in any order */
    const Weight *left_weights, *right_weights; /* both NULL if every weight is 1 */
} Bipartite;

typedef struct {
    void *bytes;
    size_t size;
} MatcherBuffer;

/* Working space that grows to the largest problem it has met, so that later calls allocate nothing. */
typedef struct {
    Arena arena;
    MatcherBuffer search, flags, members, offsets, neighbours, weights, places;

    /* The answer of matcher_solve, valid until the next call. */
    Weight matched;           /* the matching's size; with weights, the flow's value */
    bool is_maximum;          /* false if the effort stopped first */
    bool *in_left, *in_right; /* independent; if is_maximum, of the total weight less `matched` */
    Vertex *partner;          /* without weights: each right vertex's left one, or NO_VERTEX */
} Matcher;

static inline Matcher matcher_open(Context *context) {
    return (Matcher){.arena = arena_open(context)};
}

void matcher_close(Matcher *matcher);

/* For matcher_solve, with `vertices` on both sides together and `edges` between them. */
size_t matcher_bytes(size_t vertices, ArcCount edges, bool weighted);

/* Of the heaviest independent sets, finds the one with most on the right. If the effort stops first, the set
 * is the whole right side. */
Status matcher_solve(Matcher *matcher, const Bipartite *graph, Effort *effort);

/* Makes a buffer hold at least `size` bytes, keeping its contents. NULL on failure. */
void *matcher_reserve(Matcher *matcher, MatcherBuffer *buffer, size_t size);

typedef enum { TIES_KEEP, TIES_ADOPT } Ties;

/* For merges in a graph of this size. They take only what the sets' difference needs, often far less. */
size_t merge_bytes(Vertex vertices, ArcCount arcs, bool weighted);

/* Makes `set` a heaviest independent set within the union of `set` and `other`, which are both independent,
 * and stores the weight gained. The result need not be maximal. `ties` says whether it stays as near to `set`
 * or moves as near to `other` as it can. If the effort stops, part of the gain may be missed. */
Status merge_sets(Matcher *matcher, const Graph *graph, bool *set, const bool *other, Ties ties,
                  Effort *effort, Weight *gain);

/* The same without a scan of the sets: `other` is `set` with the distinct vertices of `differing` flipped. */
Status merge_difference(Matcher *matcher, const Graph *graph, bool *set, const Vertex *differing,
                        Vertex count, Ties ties, Effort *effort, Weight *gain);
