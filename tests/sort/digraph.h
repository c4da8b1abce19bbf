/* Directed graphs for tests, and the undirected graph that each must convert to. */
#pragma once

#include "sort/arcs.h"
#include "store/writer.h"
#include "support/stores.h"

typedef struct {
    Arena arena;
    Vertex vertices;
    Arc *arcs;
    size_t count, capacity;
} Digraph;

/* Release it by closing its arena. */
Digraph digraph_open(Context *context, Vertex vertices);
void digraph_add(Digraph *digraph, Vertex from, Vertex to);

/* Sorts the arcs and drops repeats. */
void digraph_sort(Digraph *digraph);

/* Sorted, and like a web graph: lists resemble the ones before, and have intervals, far links and loops. */
Digraph web_digraph(Context *context, Random *random, Vertex vertices);

/* Sorted. */
Digraph transposed_digraph(const Digraph *digraph);

/* In a sorted digraph, copies the targets of the list that starts at arc `first`, and returns how many. */
size_t digraph_list(const Digraph *digraph, size_t first, Vertex from, Vertex *targets);

/* Checks the lists and the number of loops. */
void require_undirected(Context *context, const Store *store, const Digraph *digraph);

/* The same for a scratch writer whose lists are ended, which it finishes. */
void require_written(Context *context, StoreWriter *writer, const Digraph *digraph);
