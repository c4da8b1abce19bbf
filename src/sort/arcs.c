#include "sort/arcs.h"

#include <string.h>

enum { CACHE_LINE = 64 };

static void count_digits(Chunk *chunk, unsigned digit_bits) {
    const Vertex mask = ((Vertex)1 << digit_bits) - 1;
    for (unsigned pass = 0; pass < RADIX_PASSES; pass++)
        memset(chunk->places[pass], 0, (mask + 1) * sizeof(uint32_t));
    for (const Arc *arc = chunk->arcs, *end = arc + chunk->count; arc < end; arc++) {
        const Vertex to = arc->to;
        chunk->places[0][to & mask]++;
        chunk->places[1][to >> digit_bits & mask]++;
        chunk->places[2][to >> 2 * digit_bits]++;
    }
}

/* Moves the arcs into the order of one digit of their targets, keeping the order of equals. */
static inline void distribute(Chunk *chunk, unsigned pass, unsigned digit_bits, bool reverse) {
    const Vertex mask = ((Vertex)1 << digit_bits) - 1;
    uint32_t *places = chunk->places[pass];
    for (uint32_t digit = 0, place = 0; digit <= mask; digit++) {
        const uint32_t count = places[digit];
        places[digit] = place;
        place += count;
    }
    Arc *const source = chunk->arcs, *const target = chunk->spare;
    for (size_t i = 0, count = chunk->count; i < count; i++) {
        const Arc arc = source[i];
        Arc *place = target + places[arc.to >> pass * digit_bits & mask]++;
        *place = reverse ? (Arc){arc.to, arc.from} : arc;
        /* These are more streams than the processor follows by itself. */
        __builtin_prefetch((const char *)place + CACHE_LINE, 1);
    }
    chunk->arcs = target;
    chunk->spare = source;
}

static unsigned target_bits(const Chunk *chunk) {
    Vertex any_bits = 1;
    for (size_t i = 0; i < chunk->count; i++) any_bits |= chunk->arcs[i].to;
    return 32 - (unsigned)__builtin_clz(any_bits);
}

void chunk_transpose(Chunk *chunk) {
    const unsigned bits = target_bits(chunk);
    const unsigned passes = (bits + RADIX_BITS - 1) / RADIX_BITS, digit_bits = (bits + passes - 1) / passes;
    count_digits(chunk, digit_bits);
    for (unsigned pass = 0; pass + 1 < passes; pass++) distribute(chunk, pass, digit_bits, false);
    distribute(chunk, passes - 1, digit_bits, true);
}

static bool is_sorted(const Arc *arcs, size_t count) {
    for (size_t i = 1; i < count; i++)
        if (arc_key(arcs[i].from, arcs[i].to) < arc_key(arcs[i - 1].from, arcs[i - 1].to)) return false;
    return true;
}

void chunk_sort(Chunk *chunk) {
    if (is_sorted(chunk->arcs, chunk->count)) return;
    /* The first orders the arcs by target, and the second by source. */
    chunk_transpose(chunk);
    chunk_transpose(chunk);
}
