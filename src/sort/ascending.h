/* Loops over ascending arrays of vertices. Most arrays are short, so the loops take whole steps rather than
 * guess at their ends: they may read and write VERTEX_STEP values too many. */
#pragma once

#include "base/types.h"

#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { VERTEX_STEP = 8 };

/* The index of the first value that is at least `bound`, or `count`. Reads nothing past the end. */
static inline size_t first_at_least(const Vertex *values, size_t count, Vertex bound) {
    size_t low = 0;
    for (; count > 1; count -= count / 2) low += values[low + count / 2 - 1] < bound ? count / 2 : 0;
    return low + (count == 1 && values[low] < bound);
}

static inline void copy_step(const Vertex *values, Vertex *out) {
    memcpy(out, values, VERTEX_STEP * sizeof *out);
}

static inline void copy_vertices(const Vertex *values, size_t count, Vertex *out) {
    size_t done = 0;
    do copy_step(values + done, out + done);
    while ((done += VERTEX_STEP) < count);
}

/* Writes `first` and the vertices that follow it. */
static inline void count_from(Vertex first, size_t count, Vertex *out) {
    size_t done = 0;
    do
        for (Vertex i = 0; i < VERTEX_STEP; i++) out[done + i] = first + (Vertex)done + i;
    while ((done += VERTEX_STEP) < count);
}

#ifdef __SSE2__
static inline __m128i load_half_step(const Vertex *values) {
    return _mm_loadu_si128((const void *)values);
}

static inline size_t leading_true_lanes(__m128i low, __m128i high) {
    return (size_t)__builtin_ctz(~(unsigned)_mm_movemask_epi8(_mm_packs_epi32(low, high))) / 2;
}
#endif

/* How many of a step's first values are below `bound`. */
static inline size_t step_below(const Vertex *values, Vertex bound) {
#ifdef __SSE2__
    /* The comparison is signed. */
    const __m128i sign = _mm_set1_epi32(INT32_MIN), limit = _mm_xor_si128(_mm_set1_epi32((int)bound), sign);
    return leading_true_lanes(_mm_cmpgt_epi32(limit, _mm_xor_si128(load_half_step(values), sign)),
                              _mm_cmpgt_epi32(limit, _mm_xor_si128(load_half_step(values + 4), sign)));
#else
    size_t count = 0;
    while (count < VERTEX_STEP && values[count] < bound) count++;
    return count;
#endif
}

/* How many first values two steps share. */
static inline size_t step_equal(const Vertex *a, const Vertex *b) {
#ifdef __SSE2__
    return leading_true_lanes(_mm_cmpeq_epi32(load_half_step(a), load_half_step(b)),
                              _mm_cmpeq_epi32(load_half_step(a + 4), load_half_step(b + 4)));
#else
    size_t count = 0;
    while (count < VERTEX_STEP && a[count] == b[count]) count++;
    return count;
#endif
}

/* Copies the values below `bound`, and returns how many they are. */
static inline size_t copy_below(const Vertex *values, size_t count, Vertex bound, Vertex *out) {
    for (size_t done = 0;; done += VERTEX_STEP) {
        const size_t below = step_below(values + done, bound);
        copy_step(values + done, out + done);
        if (below < VERTEX_STEP || done + VERTEX_STEP >= count) return MIN(done + below, count);
    }
}
