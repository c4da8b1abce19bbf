#include "webgraph/encoder.h"

#include <unistd.h>

static const Code CODES[] = {{CODE_UNARY, 0},  {CODE_GAMMA, 0},  {CODE_DELTA, 0},  {CODE_OMEGA, 0},
                             {CODE_ZETA, 1},   {CODE_ZETA, 2},   {CODE_ZETA, 3},   {CODE_ZETA, 7},
                             {CODE_ZETA, 9},   {CODE_ZETA, 20},  {CODE_PI, 1},     {CODE_PI, 4},
                             {CODE_GOLOMB, 1}, {CODE_GOLOMB, 5}, {CODE_GOLOMB, 8}, {CODE_NIBBLE, 0}};

static BitReader reader_of(const BitWriter *writer) {
    BitReader reader;
    int fd;
    write_bits(writer, "bits");
    REQUIRE_OK(file_open(writer->arena->context, "bits", &fd));
    REQUIRE_OK(
        bit_reader_open(writer->arena, fd, "bits", (writer->bits + 7) / 8, writer->little_endian, &reader));
    return reader;
}

static uint64_t read_one(BitReader *reader, Code code) {
    BitCursor cursor = bit_cursor_take(reader);
    const uint64_t value = read_code(&cursor, code);
    bit_cursor_return(&cursor);
    return value;
}

/* Of any width up to the 33 bits that a signed gap can take, where the code can be that large. */
static uint64_t sample_value(Random *random, Code code) {
    const unsigned widest = code.kind == CODE_UNARY || code.kind == CODE_GOLOMB ? 8 : 33;
    const uint64_t bound = (uint64_t)1 << random_below(random, widest + 1);
    const uint64_t pick = random_next(random);
    return pick % 4 == 0 ? bound - 1 : pick / 4 % bound;
}

TEST(webgraph, codes_survive_both_bit_orders_and_refills) {
    for (unsigned little_endian = 0; little_endian < 2; little_endian++) {
        Arena arena = arena_open(context);
        BitWriter writer = {.arena = &arena, .little_endian = little_endian};
        Random writing = random_seeded(little_endian), reading = writing;
        size_t count = 0;
        for (; writer.bits < 8 * 3 * BIT_BUFFER; count++) {
            const Code code = CODES[mix64(count) % COUNT_OF(CODES)];
            put_code(&writer, code, sample_value(&writing, code));
        }
        BitReader reader = reader_of(&writer);
        BitCursor cursor = bit_cursor_take(&reader);
        for (size_t i = 0; i < count; i++) {
            const Code code = CODES[mix64(i) % COUNT_OF(CODES)];
            REQUIRE_EQUAL(read_code(&cursor, code), sample_value(&reading, code));
        }
        bit_cursor_return(&cursor);
        REQUIRE_EQUAL(bits_consumed(&reader), writer.bits);
        REQUIRE(only_zeros_remain(&reader));
        close(reader.fd);
        arena_close(&arena);
    }
}

/* Worked out from the codes' definitions, apart from the encoder. */
TEST(webgraph, codes_for_twenty) {
    static const struct {
        Code code;
        const char *word;
    } WORDS[] = {{{CODE_GAMMA, 0}, "000010101"},   {{CODE_DELTA, 0}, "001010101"},
                 {{CODE_OMEGA, 0}, "10100101010"}, {{CODE_ZETA, 3}, "01010101"},
                 {{CODE_PI, 2}, "01000101"},       {{CODE_GOLOMB, 6}, "0001100"},
                 {{CODE_NIBBLE, 0}, "00101100"}};
    for (size_t i = 0; i < COUNT_OF(WORDS); i++) {
        Arena arena = arena_open(context);
        uint8_t bytes[2] = {0};
        const BitWriter writer = {.arena = &arena, .bytes = bytes, .bits = strlen(WORDS[i].word)};
        for (size_t bit = 0; bit < writer.bits; bit++)
            if (WORDS[i].word[bit] == '1') bytes[bit / 8] |= (uint8_t)(0x80 >> bit % 8);
        BitReader reader = reader_of(&writer);
        REQUIRE_EQUAL(read_one(&reader, WORDS[i].code), 20);
        REQUIRE_EQUAL(bits_consumed(&reader), writer.bits);
        close(reader.fd);
        arena_close(&arena);
    }
}

TEST(webgraph, codes_fail_on_endless_bits) {
    for (size_t i = 0; i < COUNT_OF(CODES); i++) {
        const CodeKind kind = CODES[i].kind;
        Arena arena = arena_open(context);
        uint8_t bytes[100];
        memset(bytes, kind == CODE_OMEGA ? 0xFF : 0, sizeof bytes);
        BitReader reader = reader_of(&(BitWriter){.arena = &arena, .bytes = bytes, .bits = 8 * sizeof bytes});
        REQUIRE_EQUAL(read_one(&reader, CODES[i]), FAULTY_CODE);
        REQUIRE_EQUAL(reader.fault, kind == CODE_UNARY || kind == CODE_GOLOMB ? BITS_ENDED : BITS_OVERLONG);
        close(reader.fd);
        arena_close(&arena);
    }
}
