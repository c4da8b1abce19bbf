#include "scan/numbering.h"

size_t numbering_bytes(Vertex span) {
    return bits_words(span) * sizeof(Vertex) + 4 * KIB;
}

Status numbering_build(Arena *arena, VertexRange range, const Bits *members, Numbering *numbering) {
    const Vertex span = range.end - range.begin;
    *numbering = (Numbering){.range = range, .members = members, .count = members ? 0 : span};
    if (!members) return STATUS_OK;
    numbering->before = ARENA_ARRAY(arena, Vertex, bits_words(span));
    TRY(arena->status);
    for (size_t word = 0; word < bits_words(span); word++) {
        numbering->before[word] = numbering->count;
        numbering->count += (Vertex)__builtin_popcountll(members[word]);
    }
    return STATUS_OK;
}

__attribute__((always_inline)) static inline Vertex rank(const Numbering *numbering, Vertex place) {
    const Bits lower = numbering->members[place / WORD_BITS] & (((Bits)1 << place % WORD_BITS) - 1);
    return numbering->before[place / WORD_BITS] + (Vertex)__builtin_popcountll(lower);
}

Vertex numbering_rank(const Numbering *numbering, Vertex v) {
    if (v == numbering->range.end) return numbering->count;
    return numbering->members ? rank(numbering, v - numbering->range.begin) : v - numbering->range.begin;
}

__attribute__((always_inline)) static inline Piece translate(const Numbering *shared, Piece piece,
                                                             Vertex *buffer) {
    const Numbering numbering = *shared;
    const Vertex begin = numbering.range.begin, span = numbering.range.end - begin;
    Vertex size = 0;
    /* Members are marked first and stored after, so that no load waits for a store whose place is not known.
     */
    for (Vertex first = 0; first < piece.size; first += WORD_BITS) {
        const Vertex *at = piece.at + first, count = MIN(piece.size - first, WORD_BITS);
        Bits marks = 0;
        for (Vertex i = 0; i < count; i++)
            if (at[i] - begin < span) marks |= (Bits)bits_has(numbering.members, at[i] - begin) << i;
        for (; marks; marks &= marks - 1)
            buffer[size++] = rank(&numbering, at[__builtin_ctzll(marks)] - begin);
    }
    return (Piece){buffer, size};
}

#ifdef __x86_64__
__attribute__((target("popcnt,bmi2"))) static Piece translate_natively(const Numbering *numbering,
                                                                       Piece piece, Vertex *buffer) {
    return translate(numbering, piece, buffer);
}
#endif

Piece numbering_translate(const Numbering *numbering, Piece piece, Vertex *buffer) {
    if (!numbering->members) return piece;
#ifdef __x86_64__
    if (__builtin_cpu_supports("bmi2")) return translate_natively(numbering, piece, buffer);
#endif
    return translate(numbering, piece, buffer);
}
