/* Brings induced subgraphs of a store into memory. Their vertices keep their order. */
#pragma once

#include "graph/graph.h"
#include "scan/numbering.h"
#include "scan/pass.h"

/* The size of the subgraph on `members`, or of the whole graph if that is NULL. */
typedef struct {
    const Bits *members;
    Vertex vertices;
    ArcCount arcs, arcs_before[MAX_PARTS + 1];
} Census;

Status census_take(ScannerPool *pool, const Bits *members, Census *census);

/* What loading needs for a while, beside the graph and the scanners. */
size_t load_bytes(Vertex span, unsigned threads);

/* On all threads. Weights are loaded if `weighted` and the store has them. */
Status load_subgraph(ScannerPool *pool, const Census *census, bool weighted, Graph *graph);

/* The same in one call, with scanners of its own. */
Status store_load(Context *context, const Store *store, const Bits *members, bool weighted, Graph *graph);

/* On one thread: the subgraph on the numbering's members, which has at most `most_arcs`. */
Status load_range(Context *context, const Store *store, Scanner *scanner, const Numbering *numbering,
                  ArcCount most_arcs, bool weighted, Graph *graph);
