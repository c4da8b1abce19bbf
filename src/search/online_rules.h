/* Online kernelization: isolated vertices of degree 0, 1 and 2 are fixed by marks, and the graph stays as it
 * is. A vertex is isolated if its remaining neighbours form a clique and none outweighs it. */
#pragma once

#include "search/arw.h"

typedef struct {
    const Graph *graph;
    bool *is_removed; /* cut, fixed, or next to a fixed vertex */
    Vertex *degree;   /* of the vertices that remain, among those that remain */
    Arw *arw;
} OnlineRules;

size_t online_rules_bytes(Vertex vertices);

/* Starts with the vertices of `is_removed` gone, and goes on marking there. The arena owns the rest. */
Status online_rules_open(Arena *arena, const Graph *graph, bool *is_removed, OnlineRules *rules);

/* One pass that forces each isolated vertex into the independent `set`. */
void online_rules_first_pass(OnlineRules *rules, bool *set);

/* Bars the removed vertices from a loaded search, and fixes the isolated ones that it inserts from now on. */
void online_rules_attach(OnlineRules *rules, Arw *arw);
