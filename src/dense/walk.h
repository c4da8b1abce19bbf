/* An independent set that moves one vertex at a time, and knows as bit sets which vertices can come in next.
 * A vertex's tightness is its number of neighbours in the set. */
#pragma once

#include "base/bits.h"
#include "base/random.h"
#include "base/simd.h"
#include "graph/graph.h"

/* What all walks in one graph share. */
typedef struct {
    const Graph *graph;
    size_t words; /* in each bit set; whole vectors */
    Bits *rows;   /* the adjacency matrix; NULL where the graph is so sparse that its lists are faster */
    Bits *all, *none;
    Vertex max_degree;
    bool has_avx2;
} DenseGraph;

typedef struct {
    const DenseGraph *dense;
    Bits *outside;   /* the vertices that are not in the set */
    Bits *free;      /* those of tightness 0 */
    Bits *swappable; /* those of tightness 1 */
    bool none_free;  /* if set, a look at `free` can be saved */
    Vertex size;
    Weight weight;
    Work work; /* done since walk_take_work */

    Bits *digits;      /* with rows: the tightness in binary, one bit set for each digit */
    Vertex *tightness; /* without rows */
    Vertex *blockers;  /* without rows: the exclusive or of each vertex's neighbours in the set */
    Vertex *ranks;     /* for walk_pick */
} Walk;

size_t dense_graph_bytes(Vertex vertices, ArcCount arcs);
size_t walk_bytes(Vertex vertices);

/* These leave a failure in the arena's status. */
DenseGraph dense_graph_open(Arena *arena, const Graph *graph);
Walk walk_open(Arena *arena, const DenseGraph *dense);

/* Empties the set. A walk needs this before its first move. */
void walk_clear(Walk *walk);

/* Makes the set the vertices that are not in `outside`. They must be independent. */
void walk_load(Walk *walk, const Bits *outside);

/* Puts `in` in and takes `out` out. Either may be NO_VERTEX. The result must be independent. */
void walk_move(Walk *walk, Vertex in, Vertex out);

/* Some neighbour of v in the set, or NO_VERTEX. */
Vertex walk_blocker(Walk *walk, Vertex v);

/* Puts v in and its neighbours out. */
void walk_force(Walk *walk, Vertex v);

/* Uniformly, a member of `among` that is not in `barred`, or NO_VERTEX. */
Vertex walk_pick(Walk *walk, const Bits *among, const Bits *barred, Random *random);

/* Writes out all members of `among` that are not in `barred`, and returns their number. */
Vertex walk_gather(Walk *walk, const Bits *among, const Bits *barred, Vertex *gathered);

static inline Work walk_take_work(Walk *walk) {
    const Work work = walk->work;
    walk->work = 0;
    return work;
}
