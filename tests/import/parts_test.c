/* The importer's building blocks, against plain versions of themselves. */
#include "base/random.h"
#include "ids/decimal.h"
#include "ids/records.h"
#include "input/encoding.h"
#include "support/test.h"

#include <inttypes.h>
#include <stdio.h>

static void require_round_trip(uint64_t number) {
    char expected[40] = {0}, text[40] = {0};
    const int size = snprintf(expected, sizeof expected, "%" PRIu64, number);
    REQUIRE_EQUAL(put_decimal(text, number) - text, size);
    REQUIRE(memcmp(text, expected, (size_t)size) == 0);
    uint64_t value = 0;
    REQUIRE(scan_digits(expected, &value) == expected + size && value == number);
}

TEST(import_parts, decimals_match_printf) {
    Random random = random_seeded(1);
    for (unsigned i = 0; i < 50000; i++) require_round_trip(random_next(&random) >> i % 64);
    for (uint64_t power = 1; power < UINT64_MAX / 10; power *= 10)
        for (uint64_t near = 10 * power - 1; near <= 10 * power + 1; near++) require_round_trip(near);
    for (uint64_t four = 0; four < 10000; four++) require_round_trip(four * 10001);
    require_round_trip(UINT64_MAX);
    uint64_t value;
    REQUIRE(scan_digits("18446744073709551616 ", &value) == NULL);
    REQUIRE(scan_digits(":1234567890", &value) == NULL);
    REQUIRE(scan_digits("12\xB3/:45678", &value) && value == 12);
}

TEST(import_parts, numbers_are_read_exactly) {
    static const struct {
        const char *text;
        NumberKind kind;
        uint64_t value;
    } CASES[] = {{"+7", NUMBER_WHOLE, 7},
                 {"7,00", NUMBER_WHOLE, 7},
                 {"-0", NUMBER_WHOLE, 0},
                 {"0.7E1", NUMBER_WHOLE, 7},
                 {"700e-2", NUMBER_WHOLE, 7},
                 {"9.007199254740993e15", NUMBER_WHOLE, 9007199254740993},
                 {"7.5", NUMBER_FRACTION, 0},
                 {"7,000", NUMBER_FRACTION, 0},
                 {"1e-999999999999", NUMBER_FRACTION, 0},
                 {"-7", NUMBER_NEGATIVE, 0},
                 {"2e19", NUMBER_HUGE, 0},
                 {"1e999999999999", NUMBER_HUGE, 0},
                 {"", NUMBER_NOT, 0},
                 {".", NUMBER_NOT, 0},
                 {"1e", NUMBER_NOT, 0},
                 {"1.2.3", NUMBER_NOT, 0}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        uint64_t value;
        REQUIRE_EQUAL(parse_number((Span){CASES[i].text, strlen(CASES[i].text)}, &value), CASES[i].kind);
        if (CASES[i].kind == NUMBER_WHOLE) REQUIRE_EQUAL(value, CASES[i].value);
    }
}

TEST(import_parts, utf8_is_judged_as_iconv_does) {
    static const uint8_t BORDERS[] = {'a',  0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC1,
                                      0xC2, 0xE0, 0xED, 0xEF, 0xF0, 0xF4, 0xF5, 0xFF};
    iconv_t converter = iconv_open("UTF-16LE", "UTF-8");
    for (unsigned choice = 0; choice < 1 << 16; choice++) {
        char text[4], wide[16], *from = text, *to = wide;
        for (unsigned i = 0; i < 4; i++) text[i] = (char)BORDERS[choice >> 4 * i & 15];
        size_t unread = sizeof text, room = sizeof wide;
        iconv(converter, &from, &unread, &to, &room);
        REQUIRE_EQUAL(is_utf8((Span){text, sizeof text}), unread == 0);
    }
    iconv_close(converter);
}

/* Records that are a function of their number, with many equal keys and texts. */
static Record numbered_record(uint64_t number) {
    static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyz";
    const uint64_t bits = mix64(number);
    return (Record){mix64(bits % 5000), number, bits, {LETTERS + (bits >> 20) % 3, (bits >> 40) % 4 * 7}};
}

static bool is_in_order(Record a, Record b) {
    if (a.key != b.key) return a.key < b.key;
    if (a.text.size != b.text.size) return a.text.size < b.text.size;
    return a.text.size && a.text.at != b.text.at ? a.text.at < b.text.at : a.order < b.order;
}

TEST(import_parts, records_sort_in_memory_and_through_several_merges) {
    context->memory_limit = RECORDS_LEAST_BYTES;
    const uint64_t counts[] = {0, 1, 1000, 20000, 200000};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        Records records = records_open(context, RECORDS_LEAST_BYTES);
        for (uint64_t number = 0; number < counts[i]; number++)
            REQUIRE_OK(records_add(&records, numbered_record(number)));
        REQUIRE_OK(records_sort(&records));
        uint64_t count = 0;
        for (Record record, last = {0}; records_next(&records, &record); count++) {
            const Record original = numbered_record(record.order);
            REQUIRE(record.key == original.key && record.value == original.value);
            REQUIRE(span_equals(record.text, original.text));
            REQUIRE(!count || is_in_order(last, original));
            last = original;
        }
        REQUIRE_OK(records.status);
        REQUIRE_EQUAL(count, counts[i]);
        records_close(&records);
    }
}
