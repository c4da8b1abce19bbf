/* Sets of vertices as arrays of words: vertex v is bit v % 64 of word v / 64. Spare bits stay clear. */
#pragma once

#include "base/memory.h"

typedef uint64_t Bits;

enum { WORD_BITS = 64 };

static inline size_t bits_words(size_t count) {
    return (count + WORD_BITS - 1) / WORD_BITS;
}

static inline size_t bits_bytes(size_t count) {
    return bits_words(count) * sizeof(Bits);
}

static inline Bits *bits_allocate(Arena *arena, size_t count) {
    return ARENA_ARRAY(arena, Bits, bits_words(count));
}

static inline bool bits_has(const Bits *bits, Vertex v) {
    return bits[v / WORD_BITS] >> v % WORD_BITS & 1;
}

static inline void bits_add(Bits *bits, Vertex v) {
    bits[v / WORD_BITS] |= (Bits)1 << v % WORD_BITS;
}

static inline void bits_remove(Bits *bits, Vertex v) {
    bits[v / WORD_BITS] &= ~((Bits)1 << v % WORD_BITS);
}

static inline void bits_put(Bits *bits, Vertex v, bool member) {
    bits_remove(bits, v);
    bits[v / WORD_BITS] |= (Bits)member << v % WORD_BITS;
}

/* Faster than __builtin_popcountll where that is a call, as it is without flags for a newer processor. */
static inline Vertex bits_word_count(Bits word) {
    word -= word >> 1 & 0x5555555555555555;
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
    return (Vertex)(((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

/* The first member in [from, end), or `end`. */
static inline Vertex bits_next(const Bits *bits, Vertex from, Vertex end) {
    for (uint64_t at = from; at < end; at = (at | (WORD_BITS - 1)) + 1) {
        const Bits rest = bits[at / WORD_BITS] >> at % WORD_BITS;
        if (rest) return (Vertex)MIN(end, at + (unsigned)__builtin_ctzll(rest));
    }
    return end;
}

#define FOR_BITS(v, bits, begin, end)                                                                        \
    for (Vertex v = bits_next(bits, begin, end); (v) < (end); (v) = bits_next(bits, (v) + 1, end))

Vertex bits_count(const Bits *bits, Vertex count);
void bits_complement(Bits *bits, Vertex count);

/* Bit i of `packed` is the bit in `spread` of the i-th member of `places`: these copy one way and the other.
 */
void bits_pack(const Bits *spread, const Bits *places, Vertex count, Bits *packed);
void bits_spread(const Bits *packed, const Bits *places, Vertex count, Bits *spread);

/* Copy between `bits` and an array that has a flag for each member of `places`, in order. */
void bits_gather(const Bits *bits, const Bits *places, Vertex count, bool *flags);
void bits_scatter(const bool *flags, const Bits *places, Vertex count, Bits *bits);
