/* Online kernelization: isolated vertices of degree 0, 1 and 2 are fixed by marks, and the graph stays as it
 * is. A vertex is isolated if its remaining neighbours form a clique and none outweighs it. */
#pragma once

#include "search/arw.h"

typedef struct {
    const Graph *graph;
    bool *is_removed; /* cut, fixed, or next to a fixed vertex */
    Vertex *degree;   /* of the vertices that remain, among those that remain */
    Arw *arw;
} Isolation;

size_t isolation_bytes(Vertex vertices);

/* Starts with the vertices of `is_removed` gone, and goes on marking there. The arena owns the rest. */
Status isolation_open(Arena *arena, const Graph *graph, bool *is_removed, Isolation *isolation);

/* One pass that forces each isolated vertex into the independent `set`. */
void isolation_first_pass(Isolation *isolation, bool *set);

/* Bars the removed vertices from a loaded search, and fixes the isolated ones that it inserts from now on. */
void isolation_attach(Isolation *isolation, Arw *arw);
