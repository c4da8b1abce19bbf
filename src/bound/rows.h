/* Inequalities that every independent set meets: the sum over a row's terms of factor times x is at most its
 * limit, where x is 1 in the set and 0 outside. */
#pragma once

#include "graph/graph.h"

typedef uint8_t Factor;
enum { MAX_FACTOR = UINT8_MAX, MAX_LIMIT = UINT16_MAX };

typedef struct {
    Vertex size;
    uint32_t limit;
    Vertex *members;
    Factor *factors;
} Inequality;

typedef struct {
    Vertex size;
    uint16_t limit;
    uint16_t
        part;    /* of the vertices, that holds all its members; for threads to tell which rows are theirs */
    float share; /* its dual value */
    float pace;  /* by which its share follows its violation */
} PoolRow;

/* Rows in arrays of fixed capacity, with their terms one after the other. */
typedef struct {
    PoolRow *rows;
    Vertex *members;
    Factor *factors;
    size_t count, capacity;
    size_t term_count, term_capacity;
} RowPool;

static inline size_t row_pool_bytes(size_t rows, size_t terms) {
    return rows * sizeof(PoolRow) + terms * (sizeof(Vertex) + sizeof(Factor)) + 16 * KIB;
}

/* Leaves a failure in the arena's status. */
RowPool row_pool_open(Arena *arena, size_t rows, size_t terms);

/* Does nothing if the pool is full or the limit too high. Factors of NULL are all 1. The terms may lie later
 * in the pool itself. */
void row_pool_add(RowPool *pool, Inequality inequality, float share);

/* The row whose terms start at `first_term`. */
static inline Inequality row_pool_at(const RowPool *pool, size_t row, size_t first_term) {
    return (Inequality){pool->rows[row].size, pool->rows[row].limit, pool->members + first_term,
                        pool->factors + first_term};
}

/* The limit less the sum, which is negative if x violates the inequality. */
static inline float inequality_slack(Inequality inequality, const float *x) {
    float slack = (float)inequality.limit;
    for (Vertex i = 0; i < inequality.size; i++)
        slack -= (float)inequality.factors[i] * x[inequality.members[i]];
    return slack;
}
