/* Finds {0, 1/2}-cuts (Caprara and Fischetti): half of a sum of rows whose limit is odd, rounded down. From
 * edges these are the odd cycles, from triangles the odd wheels, and from earlier cuts much else. */
#pragma once

#include "bound/rows.h"

enum { MAX_BALL = 512 };

/* The rows of a pool, each listed under its member of most x. All threads read one. */
typedef struct {
    const RowPool *pool;
    const float *x;
    uint32_t *first_row, *next_row;
    size_t *first_term;
} RowIndex;

size_t row_index_bytes(Vertex vertices, size_t rows);

/* Lists the rows that the pool has now. Leaves a failure in the arena's status. */
RowIndex row_index_build(Arena *arena, Vertex vertices, const RowPool *pool, const float *x);

/* One thread's working space, for one x. */
typedef struct ParityFinder ParityFinder;

size_t parity_bytes(Vertex vertices);

/* Leaves a failure in the arena's status. */
ParityFinder *parity_open(Arena *arena, const Graph *graph, const RowIndex *index);

/* Adds to `cuts` some that x violates within a ball of up to `ball_size` vertices around `centre`, unless
 * that lay deep in an earlier ball. Returns the work done. */
Work find_parity_cuts(ParityFinder *finder, Vertex centre, Vertex ball_size, RowPool *cuts);
