#include "base/bits.h"

Vertex bits_count(const Bits *bits, Vertex count) {
    Vertex members = 0;
    for (size_t word = 0; word < bits_words(count); word++) members += bits_word_count(bits[word]);
    return members;
}

void bits_complement(Bits *bits, Vertex count) {
    for (size_t word = 0; word < bits_words(count); word++) bits[word] = ~bits[word];
    if (count % WORD_BITS) bits[count / WORD_BITS] &= ((Bits)1 << count % WORD_BITS) - 1;
}

void bits_pack(const Bits *spread, const Bits *places, Vertex count, Bits *packed) {
    Vertex i = 0;
    for (size_t word = 0; word < bits_words(count); word++)
        for (Bits rest = places[word]; rest; rest &= rest - 1)
            bits_put(packed, i++, spread[word] & rest & -rest);
}

void bits_spread(const Bits *packed, const Bits *places, Vertex count, Bits *spread) {
    Vertex i = 0;
    for (size_t word = 0; word < bits_words(count); word++) {
        Bits members = spread[word] & ~places[word];
        for (Bits rest = places[word]; rest; rest &= rest - 1)
            members |= bits_has(packed, i++) * (rest & -rest);
        spread[word] = members;
    }
}

void bits_gather(const Bits *bits, const Bits *places, Vertex count, bool *flags) {
    for (size_t word = 0; word < bits_words(count); word++)
        for (Bits rest = places[word]; rest; rest &= rest - 1) *flags++ = bits[word] & rest & -rest;
}

void bits_scatter(const bool *flags, const Bits *places, Vertex count, Bits *bits) {
    for (size_t word = 0; word < bits_words(count); word++) {
        Bits members = bits[word] & ~places[word];
        for (Bits rest = places[word]; rest; rest &= rest - 1) members |= *flags++ * (rest & -rest);
        bits[word] = members;
    }
}
