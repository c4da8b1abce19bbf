/* Reads the instantaneous codes of a BV bit stream from a file. */
#pragma once

#include "base/bytes.h"
#include "base/memory.h"

#include <assert.h>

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

/* After a fault every code reads as this, which no field can be, so callers need no check of their own. */
#define FAULTY_CODE ((uint64_t)1 << PEEK_BITS)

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

/* Moves to a bit of the file, and forgets any fault but a failure to read. */
void bit_reader_seek(BitReader *reader, uint64_t bit);

static inline uint64_t bits_consumed(const BitReader *reader) {
    return 8 * reader->buffer_offset + reader->position;
}

/* Reads to the end of the file, or to the first 1. */
bool only_zeros_remain(BitReader *reader);

uint64_t read_any_code(BitReader *reader, Code code);

/* A reader's position, on loan to a loop that keeps it in registers. */
typedef struct {
    BitReader *reader;
    const uint8_t *buffer;
    size_t position, quick_end;
    /* The next bits, then zeros. They give a code's length without waiting for the load of its value. */
    uint64_t ahead;
} BitCursor;

/* A quick code leaves enough bits ahead to tell the length of the next. */
enum { LONGEST_QUICK_CODE = 42, LARGEST_QUICK_ZETA = 7 };

static inline uint64_t bit_cursor_load(const BitCursor *cursor) {
    return __builtin_bswap64(load64(cursor->buffer + cursor->position / 8)) << cursor->position % 8;
}

static inline BitCursor bit_cursor_take(BitReader *reader) {
    BitCursor cursor = {reader, reader->buffer, reader->position, reader->quick_end, 0};
    cursor.ahead = bit_cursor_load(&cursor);
    return cursor;
}

static inline void bit_cursor_return(const BitCursor *cursor) {
    cursor->reader->position = cursor->position;
}

static inline void bit_cursor_pass(BitCursor *cursor, uint64_t word, uint64_t length) {
    cursor->position += length;
    cursor->ahead = word << length;
}

/* The same as read_any_code, but takes the usual codes from a single load. */
static inline __attribute__((always_inline)) uint64_t read_code(BitCursor *cursor, Code code) {
    if (__builtin_expect(cursor->position < cursor->quick_end, true)) {
        const uint64_t word = bit_cursor_load(cursor), k = code.parameter;
        const uint64_t zeros = (uint64_t)(cursor->ahead ? __builtin_clzll(cursor->ahead) : 64),
                       longest_zeta = (zeros + 1) * (k + 1);
        if (code.kind == CODE_GAMMA && __builtin_expect(2 * zeros < LONGEST_QUICK_CODE, true)) {
            bit_cursor_pass(cursor, word, 2 * zeros + 1);
            return (word >> (63 - 2 * zeros)) - 1;
        }
        if (code.kind == CODE_ZETA && k <= LARGEST_QUICK_ZETA &&
            __builtin_expect(longest_zeta <= LONGEST_QUICK_CODE, true)) {
            assert(zeros < LONGEST_QUICK_CODE);
            /* A word is short if the k - 1 bits after its first 1 are zeros. */
            const bool is_short = cursor->ahead << zeros <= ((uint64_t)1 << 63 | UINT64_MAX >> k);
            const uint64_t field = word << (zeros + 1) >> (64 - (zeros + 1) * k);
            bit_cursor_pass(cursor, word, longest_zeta - is_short);
            return (field >> is_short) + ((uint64_t)is_short << zeros * k) - 1;
        }
        if (code.kind == CODE_UNARY && __builtin_expect(zeros < LONGEST_QUICK_CODE, true)) {
            bit_cursor_pass(cursor, word, zeros + 1);
            return zeros;
        }
    }
    bit_cursor_return(cursor);
    const uint64_t value = read_any_code(cursor->reader, code);
    cursor->position = cursor->reader->position;
    cursor->quick_end = cursor->reader->quick_end;
    cursor->ahead = bit_cursor_load(cursor);
    return value;
}
