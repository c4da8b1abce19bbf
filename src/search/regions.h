/* Disjoint parts of a graph in which a set can be changed freely, all at the same time. */
#pragma once

#include "base/effort.h"
#include "base/random.h"
#include "graph/graph.h"

typedef struct {
    Vertex first, vertices; /* its range of `members` */
    ArcCount arcs;          /* at most so many */
} Region;

typedef struct {
    const Graph *graph;
    const bool *set;        /* independent; must not change while regions are in use */
    const bool *is_settled; /* whole components that need no more search */
    Region *list;
    Vertex count;
    Vertex *members; /* ascending within each region */
    Vertex *labels;  /* each vertex's region, or NO_VERTEX */
    Vertex *numbers; /* each vertex's id in its extracted region */
} Regions;

/* Extents count vertices and arcs together. */
enum { MIN_REGION_EXTENT = 1 << 10 };

size_t regions_bytes(Vertex vertices, ArcCount arcs);

/* The arena owns the arrays. */
Status regions_open(Arena *arena, const Graph *graph, const bool *set, const bool *is_settled,
                    Regions *regions);

/* Covers the graph with balls grown from random places, each until it reaches `extent`. A vertex whose list
 * is longer than that is left out. */
void regions_grow(Regions *regions, Work extent, Random *random, Effort *effort);

/* Makes one region of all that is not settled. */
void regions_take_all(Regions *regions, Effort *effort);

/* Makes one region of the set and the outsiders that have at most `tightness` neighbours in it. */
void regions_take_core(Regions *regions, Vertex tightness, Effort *effort);

/* The share of their arcs that balls of `extent` keep inside. In a random graph it is small. */
double regions_locality(Regions *regions, Work extent, Random *random, Effort *effort);

/* Drops from a region the outsiders that could clash with the rest of the graph, and extracts what is left:
 * its vertex i is the region's member i. Different regions may be extracted at the same time, each once. */
Status region_extract(Context *context, Regions *regions, Vertex index, Effort *effort, Graph *subgraph);
