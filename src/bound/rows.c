#include "bound/rows.h"

#include <string.h>

RowPool row_pool_open(Arena *arena, size_t rows, size_t terms) {
    RowPool pool = {.capacity = rows, .term_capacity = terms};
    pool.rows = ARENA_ARRAY(arena, PoolRow, rows);
    pool.members = ARENA_ARRAY(arena, Vertex, terms);
    pool.factors = ARENA_ARRAY(arena, Factor, terms);
    return pool;
}

void row_pool_add(RowPool *pool, Inequality inequality, float share) {
    const Vertex size = inequality.size;
    if (pool->count == pool->capacity || size > pool->term_capacity - pool->term_count) return;
    if (inequality.limit > MAX_LIMIT) return;
    memmove(pool->members + pool->term_count, inequality.members, size * sizeof(Vertex));
    if (inequality.factors)
        memmove(pool->factors + pool->term_count, inequality.factors, size * sizeof(Factor));
    else
        memset(pool->factors + pool->term_count, 1, size * sizeof(Factor));
    pool->term_count += size;
    pool->rows[pool->count++] = (PoolRow){.size = size, .limit = (uint16_t)inequality.limit, .share = share};
}
