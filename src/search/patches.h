/* Disjoint parts of a graph in which a set can be changed freely, all at the same time. */
#pragma once

#include "base/effort.h"
#include "base/random.h"
#include "graph/graph.h"

typedef struct {
    Vertex first, vertices; /* its range of `members` */
    ArcCount arcs;          /* at most so many */
} Patch;

typedef struct {
    const Graph *graph;
    const bool *set;        /* independent; must not change while patches are in use */
    const bool *is_settled; /* whole components that need no more search */
    Patch *list;
    Vertex count;
    Vertex *members; /* ascending within each patch */
    Vertex *labels;  /* each vertex's patch, or NO_VERTEX */
    Vertex *numbers; /* each vertex's id in its extracted patch */
} Patches;

/* Extents count vertices and arcs together. */
enum { MIN_PATCH_EXTENT = 1 << 10 };

size_t patches_bytes(Vertex vertices, ArcCount arcs);

/* The arena owns the arrays. */
Status patches_open(Arena *arena, const Graph *graph, const bool *set, const bool *is_settled,
                    Patches *patches);

/* Covers the graph with balls grown from random places, each until it reaches `extent`. A vertex whose list
 * is longer than that is left out. */
void patches_grow(Patches *patches, Work extent, Random *random, Effort *effort);

/* Makes one patch of all that is not settled. */
void patches_take_all(Patches *patches, Effort *effort);

/* Makes one patch of the set and the outsiders that have at most `tightness` neighbours in it. */
void patches_take_core(Patches *patches, Vertex tightness, Effort *effort);

/* Whether balls of `extent` keep most of their arcs inside. In a random graph they do not. */
bool patches_are_compact(Patches *patches, Work extent, Random *random, Effort *effort);

/* Drops from a patch the outsiders that could clash with the rest of the graph, and extracts what is left:
 * its vertex i is the patch's member i. Different patches may be extracted at the same time, each once. */
Status patch_extract(Context *context, Patches *patches, Vertex index, Effort *effort, Graph *subgraph);
