/* A stable radix sort of 64-bit keys. */
#pragma once

#include "base/types.h"

/* How many keys a thread sorts at a time, when it has a choice. */
enum { LEAST_CHUNK = 1 << 16, MOST_CHUNK = 1 << 24 };

enum { WIDEST_DIGIT = 11 };

/* Sorting moves the keys between two arrays of one size, and leaves them in whichever is called `keys`. */
typedef struct {
    uint64_t *keys, *spare;
    uint32_t count;
    uint32_t places[1 << WIDEST_DIGIT];
} Chunk;

/* The bits in which the keys differ. */
uint64_t chunk_varying_bits(const Chunk *chunk);

/* Sorts by the mask's bits. Between its lowest and highest, the keys must not differ in any other. */
void chunk_sort(Chunk *chunk, uint64_t mask);

/* Whether each key is above the one before. */
bool chunk_ascends(const Chunk *chunk);

/* Sorts by whole keys, and drops repeats. Costs one look at each key if there is nothing to do. */
void chunk_sort_unique(Chunk *chunk);
