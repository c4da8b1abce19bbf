#include "webgraph/codes.h"

#include "base/file.h"

enum { WIDEST_FIELD = PEEK_BITS - 1, NIBBLE_BITS = 3 };

/* Twice the vertex limit, which a signed gap can need. */
static const uint64_t LARGEST_VALUE = (uint64_t)1 << 33;

Status bit_reader_open(Arena *arena, int fd, const char *name, uint64_t file_size, bool little_endian,
                       BitReader *reader) {
    *reader = (BitReader){.buffer = ARENA_ARRAY(arena, uint8_t, BIT_BUFFER + sizeof(uint64_t)),
                          .file_size = file_size,
                          .little_endian = little_endian,
                          .context = arena->context,
                          .fd = fd,
                          .name = name};
    return arena->status;
}

static uint64_t fail(BitReader *reader, BitFault fault) {
    if (reader->fault == BITS_FINE) reader->fault = fault;
    reader->quick_end = 0;
    return 0;
}

static void allow_quick_codes(BitReader *reader) {
    reader->quick_end = reader->little_endian || reader->filled < 64 ? 0 : reader->filled - 64;
}

void bit_reader_seek(BitReader *reader, uint64_t bit) {
    if (reader->fault == BITS_UNREADABLE) return;
    if (bit - 8 * reader->buffer_offset > reader->filled) {
        reader->buffer_offset = bit / 8;
        reader->filled = 0;
    }
    reader->position = bit - 8 * reader->buffer_offset;
    reader->fault = BITS_FINE;
    allow_quick_codes(reader);
}

static void refill(BitReader *reader) {
    reader->buffer_offset += reader->position / 8;
    reader->position %= 8;
    const size_t size = MIN(BIT_BUFFER, reader->file_size - reader->buffer_offset);
    memset(reader->buffer + size, 0, sizeof(uint64_t));
    reader->filled = 8 * size;
    allow_quick_codes(reader);
    reader->read_status =
        file_read_at(reader->context, reader->fd, reader->name, reader->buffer_offset, reader->buffer, size);
    if (reader->read_status != STATUS_OK) fail(reader, BITS_UNREADABLE);
}

/* The next PEEK_BITS bits or more, starting at the top if big-endian and else at the bottom. Past the end of
 * the file they are zeros. */
static uint64_t peek(BitReader *reader) {
    if (reader->position + 64 > reader->filled && reader->fault == BITS_FINE &&
        reader->buffer_offset + reader->filled / 8 < reader->file_size)
        refill(reader);
    const uint64_t word = load64(reader->buffer + reader->position / 8);
    const unsigned used = reader->position % 8;
    return reader->little_endian ? word >> used : __builtin_bswap64(word) << used;
}

/* Consumes bits that were peeked at. False after a fault. */
static bool advance(BitReader *reader, uint64_t count) {
    if (reader->position + count > reader->filled) fail(reader, BITS_ENDED);
    if (reader->fault != BITS_FINE) return false;
    reader->position += count;
    return true;
}

static uint64_t read_field(BitReader *reader, uint64_t width) {
    if (width == 0) return 0;
    if (width > WIDEST_FIELD) return fail(reader, BITS_OVERLONG);
    const uint64_t word = peek(reader);
    if (!advance(reader, width)) return 0;
    return reader->little_endian ? word & (((uint64_t)1 << width) - 1) : word >> (64 - width);
}

/* A field with an implied 1 in front, less one. */
static uint64_t read_tail(BitReader *reader, uint64_t width) {
    if (width > WIDEST_FIELD) return fail(reader, BITS_OVERLONG);
    return ((uint64_t)1 << width) + read_field(reader, width) - 1;
}

static uint64_t read_unary(BitReader *reader, uint64_t most) {
    uint64_t zeros = 0, word = peek(reader);
    for (; word == 0 && zeros <= most; word = peek(reader)) {
        if (!advance(reader, PEEK_BITS)) return 0;
        zeros += PEEK_BITS;
    }
    if (word == 0) return fail(reader, BITS_OVERLONG);
    const uint64_t last = (uint64_t)(reader->little_endian ? __builtin_ctzll(word) : __builtin_clzll(word));
    if (zeros + last > most) return fail(reader, BITS_OVERLONG);
    return advance(reader, last + 1) ? zeros + last : 0;
}

static uint64_t read_gamma(BitReader *reader) {
    return read_tail(reader, read_unary(reader, WIDEST_FIELD));
}

static uint64_t read_omega(BitReader *reader) {
    uint64_t value = 0;
    while (read_field(reader, 1)) value = read_tail(reader, value + 1);
    return value;
}

static uint64_t read_zeta(BitReader *reader, uint64_t k) {
    const uint64_t shift = k * read_unary(reader, WIDEST_FIELD);
    if (shift + k - 1 > WIDEST_FIELD) return fail(reader, BITS_OVERLONG);
    const uint64_t low = (uint64_t)1 << shift, value = read_field(reader, shift + k - 1);
    return (value < low ? low + value : 2 * value + read_field(reader, 1)) - 1;
}

static uint64_t read_pi(BitReader *reader, uint64_t k) {
    const uint64_t high = read_unary(reader, WIDEST_FIELD);
    return read_tail(reader, (high << k) + read_field(reader, k));
}

static uint64_t read_golomb(BitReader *reader, uint64_t modulus) {
    const uint64_t quotient = read_unary(reader, LARGEST_VALUE / modulus);
    const unsigned width = 63 - (unsigned)__builtin_clzll(modulus);
    const uint64_t cut = ((uint64_t)2 << width) - modulus, rest = read_field(reader, width);
    return quotient * modulus + (rest < cut ? rest : 2 * rest + read_field(reader, 1) - cut);
}

static uint64_t read_nibbles(BitReader *reader) {
    uint64_t value = 0;
    for (unsigned width = NIBBLE_BITS; width <= WIDEST_FIELD; width += NIBBLE_BITS) {
        const bool is_last = read_field(reader, 1);
        value = value << NIBBLE_BITS | read_field(reader, NIBBLE_BITS);
        if (is_last) return value;
    }
    return fail(reader, BITS_OVERLONG);
}

uint64_t read_any_code(BitReader *reader, Code code) {
    uint64_t value = 0;
    switch (code.kind) {
    case CODE_UNARY:
        value = read_unary(reader, LARGEST_VALUE);
        break;
    case CODE_GAMMA:
        value = read_gamma(reader);
        break;
    case CODE_DELTA:
        value = read_tail(reader, read_gamma(reader));
        break;
    case CODE_OMEGA:
        value = read_omega(reader);
        break;
    case CODE_ZETA:
        value = read_zeta(reader, code.parameter);
        break;
    case CODE_PI:
        value = read_pi(reader, code.parameter);
        break;
    case CODE_GOLOMB:
        value = read_golomb(reader, code.parameter);
        break;
    case CODE_NIBBLE:
        value = read_nibbles(reader);
        break;
    }
    return reader->fault == BITS_FINE ? value : FAULTY_CODE;
}

bool only_zeros_remain(BitReader *reader) {
    while (reader->fault == BITS_FINE && bits_consumed(reader) < 8 * reader->file_size)
        if (read_field(reader, MIN(WIDEST_FIELD, 8 * reader->file_size - bits_consumed(reader))))
            return false;
    return reader->fault == BITS_FINE;
}
