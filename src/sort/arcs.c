#include "sort/arcs.h"

#include <string.h>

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
        target[places[arc.to >> pass * digit_bits & mask]++] = reverse ? (Arc){arc.to, arc.from} : arc;
    }
    chunk->arcs = target;
    chunk->spare = source;
}

/* A stable radix sort by target suffices, since each target's sources already ascend. */
void chunk_transpose(Chunk *chunk) {
    const unsigned passes = (chunk->vertex_bits + RADIX_BITS - 1) / RADIX_BITS;
    const unsigned digit_bits = (chunk->vertex_bits + passes - 1) / passes;
    count_digits(chunk, digit_bits);
    for (unsigned pass = 0; pass + 1 < passes; pass++) distribute(chunk, pass, digit_bits, false);
    distribute(chunk, passes - 1, digit_bits, true);
}

void chunk_sort(Chunk *chunk) {
    ArcKey previous = 0, any_bits = 1;
    bool is_sorted = true;
    for (const Arc *arc = chunk->arcs, *end = arc + chunk->count; arc < end; arc++) {
        const ArcKey key = arc_key(arc->from, arc->to);
        is_sorted &= key >= previous;
        any_bits |= key;
        previous = key;
    }
    chunk->vertex_bits = 32 - (unsigned)__builtin_clz(key_from(any_bits) | key_to(any_bits));
    if (is_sorted) return;
    /* The first orders the arcs by target, and the second by source. */
    chunk_transpose(chunk);
    chunk_transpose(chunk);
}
