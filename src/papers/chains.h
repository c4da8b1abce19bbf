/* The width of an orientation of a dense graph, from its bit matrix. It is what the general matching gives,
 * but a search passes over 64 edges at a time, and that is all the time that WAO takes. */
#pragma once

#include "base/bits.h"
#include "base/effort.h"
#include "graph/graph.h"

typedef struct {
    Vertex vertices;
    size_t words;
    Bits *rows;
    Bits *tails;      /* for each vertex, its neighbours that come before it */
    Bits *placed;     /* the vertices of the order so far */
    Bits *ends;       /* those that end a chain */
    Bits *hopeful;    /* those from which a search may still reach an end */
    Bits *unseen;     /* those that the current search has not reached */
    Vertex *previous; /* in a vertex's chain */
    Vertex *next;
    Vertex *suitor; /* of a reached tail: the vertex that would follow it instead */
    Vertex *queue;
    Work work;
} Chains;

/* Whether the matrix is small and full enough to pay. */
bool chains_suit(Vertex vertices, ArcCount arcs);

/* For any graph that suits and is no larger than this. */
size_t chains_bytes(Vertex vertices, ArcCount arcs);

/* Leaves a failure in the arena's status. */
Chains chains_open(Arena *arena, const Graph *graph);

/* The fewest directed paths that partition the vertices. */
Vertex chains_count(Chains *chains, const Vertex *order, Effort *effort);
