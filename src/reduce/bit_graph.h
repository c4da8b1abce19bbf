/* A small graph as rows of bits, for the exact solver. */
#pragma once

#include "base/bits.h"

enum { MAX_ROW_WORDS = 32 };

typedef struct {
    Vertex vertices;
    unsigned words; /* in a row */
    Bits *rows;     /* each vertex with its neighbours */
    Weight *weights;
    bool is_weighted;
    Work work;
} BitGraph;

static inline Bits *row_of(const BitGraph *graph, Vertex v) {
    return graph->rows + (size_t)v * graph->words;
}

/* Stores the common members, and tells whether there are any. `to` may be one of the others. */
static inline bool row_and(BitGraph *graph, Bits *to, const Bits *a, const Bits *b) {
    Bits any = 0;
    for (unsigned i = 0, words = graph->words; i < words; i++) any |= to[i] = a[i] & b[i];
    graph->work += 1 + graph->words / 4;
    return any;
}

/* Likewise for the members of `a` that `b` lacks. */
static inline bool row_without(BitGraph *graph, Bits *to, const Bits *a, const Bits *b) {
    Bits any = 0;
    for (unsigned i = 0, words = graph->words; i < words; i++) any |= to[i] = a[i] & ~b[i];
    graph->work += 1 + graph->words / 4;
    return any;
}

static inline void row_add_all(BitGraph *graph, Bits *to, const Bits *added) {
    for (unsigned i = 0, words = graph->words; i < words; i++) to[i] |= added[i];
    graph->work += 1 + graph->words / 4;
}

static inline void row_copy(const BitGraph *graph, Bits *to, const Bits *from) {
    for (unsigned i = 0, words = graph->words; i < words; i++) to[i] = from[i];
}

static inline Vertex row_count_common(BitGraph *graph, const Bits *a, const Bits *b) {
    Vertex count = 0;
    for (unsigned i = 0; i < graph->words; i++) count += (Vertex)__builtin_popcountll(a[i] & b[i]);
    graph->work += graph->words;
    return count;
}

/* NO_VERTEX if the row is empty. */
static inline Vertex row_first(const BitGraph *graph, const Bits *row) {
    for (unsigned i = 0; i < graph->words; i++)
        if (row[i]) return i * WORD_BITS + (Vertex)__builtin_ctzll(row[i]);
    return NO_VERTEX;
}

/* Removes and returns the first member, or NO_VERTEX. */
static inline Vertex row_pop(const BitGraph *graph, Bits *row) {
    const Vertex v = row_first(graph, row);
    if (v != NO_VERTEX) row[v / WORD_BITS] &= row[v / WORD_BITS] - 1;
    return v;
}

/* Declares `v` and runs the next statement for each member, which it first removes from the row. */
#define DRAIN_ROW(v, graph, row) for (Vertex v; ((v) = row_pop(graph, row)) != NO_VERTEX;)
