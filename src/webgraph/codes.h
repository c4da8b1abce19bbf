/* Reads the instantaneous codes of a BV bit stream from a file. */
#pragma once

#include "base/bytes.h"
#include "base/memory.h"

typedef enum {
    CODE_UNARY,
    CODE_GAMMA,
    CODE_DELTA,
    CODE_OMEGA,
    CODE_ZETA,
    CODE_PI,
    CODE_GOLOMB,
    CODE_NIBBLE
} CodeKind;

typedef struct {
    CodeKind kind;
    uint32_t parameter; /* k for zeta and pi, the modulus for Golomb */
} Code;

/* A load at any bit position yields this many bits. Every code's value is below 2^PEEK_BITS. */
enum { PEEK_BITS = 57, BIT_BUFFER = 128 * 1024 };

typedef enum { BITS_FINE, BITS_ENDED, BITS_OVERLONG, BITS_UNREADABLE } BitFault;

/* After a fault every code reads as 0, so that callers need only look for one now and then. */
typedef struct {
    uint8_t *buffer;
    size_t position, filled; /* in bits of the buffer */
    size_t quick_end;        /* before this position, a big-endian word can be loaded without any check */
    uint64_t buffer_offset, file_size;
    bool little_endian;
    BitFault fault;
    Status read_status; /* the cause of BITS_UNREADABLE */
    Context *context;
    int fd;
    const char *name;
} BitReader;

/* The buffer comes from `arena`. */
Status bit_reader_open(Arena *arena, int fd, const char *name, uint64_t file_size, bool little_endian,
                       BitReader *reader);

static inline uint64_t bits_consumed(const BitReader *reader) {
    return 8 * reader->buffer_offset + reader->position;
}

/* Reads to the end of the file, or to the first 1. */
bool only_zeros_remain(BitReader *reader);

uint64_t read_any_code(BitReader *reader, Code code);

/* The same as read_any_code, but takes the usual codes from a single load. */
static inline __attribute__((always_inline)) uint64_t read_code(BitReader *reader, Code code) {
    if (reader->position >= reader->quick_end) return read_any_code(reader, code);
    const uint64_t word = __builtin_bswap64(load64(reader->buffer + reader->position / 8))
                          << reader->position % 8;
    const uint64_t zeros = (uint64_t)__builtin_clzll(word | 1);
    if (code.kind == CODE_GAMMA && 2 * zeros < PEEK_BITS) {
        reader->position += 2 * zeros + 1;
        return (word >> (63 - 2 * zeros)) - 1;
    }
    const uint64_t longest_zeta = (zeros + 1) * ((uint64_t)code.parameter + 1);
    if (code.kind == CODE_ZETA && longest_zeta <= PEEK_BITS) {
        const uint64_t low = (uint64_t)1 << zeros * code.parameter;
        const uint64_t field = word << (zeros + 1) >> (64 - (zeros + 1) * code.parameter);
        const bool is_short = field / 2 < low;
        reader->position += longest_zeta - is_short;
        return (field >> is_short) + (low & -(uint64_t)is_short) - 1;
    }
    if (code.kind == CODE_UNARY && zeros < PEEK_BITS) {
        reader->position += zeros + 1;
        return zeros;
    }
    return read_any_code(reader, code);
}
