/* An independent set that knows its improving swaps and can take changes back. Everything but loading costs
 * only what it touches. */
#pragma once

#include "base/effort.h"
#include "base/random.h"
#include "graph/graph.h"

/* A vertex's neighbours in the set. */
typedef struct {
    Vertex count; /* its tightness */
    Vertex mate;  /* the XOR of their ids, which names the neighbour if there is just one */
} Tightness;

/* Holds each vertex at most once. */
typedef struct {
    Vertex *items;
    Vertex size;
} VertexStack;

typedef struct {
    const Graph *graph;
    Random random;
    Work work; /* done, and not yet spent from an effort */

    bool *set;
    Weight weight;
    Vertex size;
    Tightness *blockers;
    Weight *blocking; /* the blockers' weight; NULL without weights */
    uint8_t *flags;

    VertexStack entrants;   /* includes every outsider that outweighs its blockers */
    VertexStack candidates; /* includes every member that a swap could replace with gain */
    VertexStack journal;    /* the vertices that have moved since the last commit */
    Vertex *dependants;     /* working space for one neighbourhood */
} ArwSolution;

size_t solution_bytes(Vertex vertices, ArcCount arcs, bool weighted);

/* The arena owns the arrays, and its status tells whether there are any. */
ArwSolution solution_allocate(Arena *arena, const Graph *graph, uint64_t seed);

/* Starts from an independent set, made maximal, with no vertex barred and an empty journal. */
void solution_load(ArwSolution *solution, const bool *set);

/* Keeps v from entering the set until the next load. If it is in, it stays until it is displaced. */
void solution_bar(ArwSolution *solution, Vertex v);
bool solution_is_barred(const ArwSolution *solution, Vertex v);

/* Puts the outsider v in and its neighbours out. Swaps leave v alone until it is unpinned. */
void solution_force(ArwSolution *solution, Vertex v);
void solution_unpin(ArwSolution *solution, Vertex v);

/* Lets in every outsider that outweighs its blockers, and so every free one. */
void solution_fill(ArwSolution *solution);

/* Fills, and replaces one member by several outsiders, until neither gains. False if the effort stopped
 * first; the set is maximal even then. With a NULL effort it runs to the end, and `work` keeps the count. */
bool solution_descend(ArwSolution *solution, Effort *effort);

/* Whether v was in the set at the last commit. */
bool solution_had(const ArwSolution *solution, Vertex v);

/* Both empty the journal. Undo returns to the last commit, which must have been at a local optimum. */
void solution_commit(ArwSolution *solution);
void solution_undo(ArwSolution *solution);
