/* A graph as rows of bits, for the exact solver. */
#pragma once

#include "base/bits.h"

typedef struct {
    Vertex vertices;
    size_t words; /* in a row */
    Bits *rows;   /* each vertex with its neighbours */
    Weight *weights;
    bool is_weighted, has_avx2;
    Work work;
} BitGraph;

static inline Bits *row_of(const BitGraph *graph, Vertex v) {
    return graph->rows + v * graph->words;
}

/* Stores the common members, and tells whether there are any. `to` may be one of the others. */
static inline bool row_and(size_t words, Bits *to, const Bits *a, const Bits *b) {
    Bits any = 0;
    for (size_t i = 0; i < words; i++) any |= to[i] = a[i] & b[i];
    return any;
}

/* Likewise for the members of `a` that `b` lacks. */
static inline bool row_without(size_t words, Bits *to, const Bits *a, const Bits *b) {
    Bits any = 0;
    for (size_t i = 0; i < words; i++) any |= to[i] = a[i] & ~b[i];
    return any;
}

static inline void row_add_all(size_t words, Bits *to, const Bits *added) {
    for (size_t i = 0; i < words; i++) to[i] |= added[i];
}

static inline bool row_copy(size_t words, Bits *to, const Bits *from) {
    return row_and(words, to, from, from);
}

static inline void row_clear(size_t words, Bits *row) {
    row_without(words, row, row, row);
}

static inline Vertex row_count_common(size_t words, const Bits *a, const Bits *b) {
    Vertex count = 0;
    for (size_t i = 0; i < words; i++) count += (Vertex)__builtin_popcountll(a[i] & b[i]);
    return count;
}

static inline Vertex lowest_member(size_t word, Bits bits) {
    return (Vertex)(word * WORD_BITS) + (Vertex)__builtin_ctzll(bits);
}

/* NO_VERTEX if the row is empty. */
static inline Vertex row_first(size_t words, const Bits *row) {
    for (size_t i = 0; i < words; i++)
        if (row[i]) return lowest_member(i, row[i]);
    return NO_VERTEX;
}

/* Removes and returns the first member, or NO_VERTEX. */
static inline Vertex row_pop(size_t words, Bits *row) {
    const Vertex v = row_first(words, row);
    if (v != NO_VERTEX) row[v / WORD_BITS] &= row[v / WORD_BITS] - 1;
    return v;
}

/* Declares `v` and runs the next statement for each member, which it first removes from the row. */
#define DRAIN_ROW(v, words, row) for (Vertex v; ((v) = row_pop(words, row)) != NO_VERTEX;)

/* Likewise for the members of two rows, which stay as they are. The statement must not `break`. */
#define FOR_COMMON(v, words, a, b)                                                                           \
    for (size_t v##_word = 0; v##_word < (words); v##_word++)                                                \
        for (Bits v##_rest = (a)[v##_word] & (b)[v##_word]; v##_rest; v##_rest &= v##_rest - 1)              \
            for (Vertex v = lowest_member(v##_word, v##_rest), v##_once = 1; v##_once; v##_once = 0)
