/* Arcs, and how they are sorted in memory. */
#pragma once

#include "base/types.h"

typedef struct {
    Vertex from, to;
} Arc;

/* Orders arcs by source, then by target. */
typedef uint64_t ArcKey;

/* Above every arc's key. */
#define NO_KEY UINT64_MAX

static inline ArcKey arc_key(Vertex from, Vertex to) {
    return (ArcKey)from << 32 | to;
}

static inline Vertex key_from(ArcKey key) {
    return (Vertex)(key >> 32);
}

static inline Vertex key_to(ArcKey key) {
    return (Vertex)key;
}

enum { RADIX_BITS = 11, RADIX_PASSES = 3 };

/* How many arcs a thread sorts at a time, when it has a choice. */
enum { LEAST_CHUNK = 1 << 16, MOST_CHUNK = 1 << 24 };

/* Sorting moves the arcs between two arrays of one size, and leaves them in whichever is called `arcs`. */
typedef struct {
    Arc *arcs, *spare;
    uint32_t count;
    uint32_t places[RADIX_PASSES][1 << RADIX_BITS];
} Chunk;

/* Sorts by key. Costs one look at each arc if they are in order already. */
void chunk_sort(Chunk *chunk);

/* Reverses each arc and sorts by the new source, keeping the order of equals. So a sorted chunk stays
 * sorted. */
void chunk_transpose(Chunk *chunk);
