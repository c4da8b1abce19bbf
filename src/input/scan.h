/* Words and numbers in a line of text. Every line ends with '\n', and 8 more bytes can be read after it. */
#pragma once

#include "base/bytes.h"
#include "base/types.h"

typedef struct {
    const char *at;
    size_t size;
} Span;

/* The longest name of a vertex, in bytes. */
enum { MAX_NAME = 4096 };

/* For "%.*s": as much of a span as suits a message. */
#define SHOWN(span) (int)MIN((span).size, 60), (span).at

static inline bool span_equals(Span a, Span b) {
    return a.size == b.size && (!a.size || memcmp(a.at, b.at, a.size) == 0);
}

/* Ignores the case of ASCII letters. */
bool span_is(Span span, const char *word);

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

/* What parts the numbers of a line. A spreadsheet may have put the semicolons there. */
static inline bool is_gap(char c) {
    return is_blank(c) || c == ';';
}

static inline bool is_comment_mark(char c) {
    return c == '%' || c == '#';
}

static inline const char *skip_blanks(const char *at) {
    while (is_blank(*at)) at++;
    return at;
}

static inline const char *skip_gaps(const char *at) {
    while (is_gap(*at)) at++;
    return at;
}

/* The value of 8 digits, one in each byte, with the most significant in the lowest byte. */
static inline uint64_t join_digits(uint64_t digits) {
    digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF;
    digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFF;
    return (digits * 10000 + (digits >> 32)) & 0xFFFFFFFF;
}

/* Reads digits, up to 8 at a stroke, and returns their end: NULL if there are none or they pass 64 bits. */
static inline __attribute__((always_inline)) const char *scan_digits(const char *at, uint64_t *value) {
    const uint64_t digits = load64((const uint8_t *)at) ^ 0x3030303030303030;
    const uint64_t others = ((digits + 0x7676767676767676) | digits) & 0x8080808080808080;
    if (others) {
        const unsigned count = (unsigned)__builtin_ctzll(others) / 8;
        *value = join_digits(digits << 8 << (56 - 8 * count));
        return count ? at + count : NULL;
    }
    uint64_t sum = join_digits(digits);
    for (at += 8; is_digit(*at); at++)
        if (__builtin_mul_overflow(sum, 10, &sum) || __builtin_add_overflow(sum, *at - '0', &sum))
            return NULL;
    *value = sum;
    return at;
}

/* If the word at *at is a number, reads it and moves to the next word or the end of the line. */
static inline __attribute__((always_inline)) bool scan_number(const char **at, uint64_t *value) {
    const char *end = scan_digits(*at, value);
    if (!end || !(*end == ' ' || *end == '\n' || is_gap(*end))) return false;
    *at = end + (*end != '\n');
    if (!is_digit(**at)) *at = skip_gaps(*at);
    return true;
}

/* Reads the word at *at, which is empty at the end of the line, and moves likewise. */
Span scan_word(const char **at);

/* Whether the span spells an id: a 64-bit number with no sign or leading zero, which prints back the same. */
bool parse_id(Span span, uint64_t *id);

typedef enum { NUMBER_WHOLE, NUMBER_NEGATIVE, NUMBER_FRACTION, NUMBER_HUGE, NUMBER_NOT } NumberKind;

/* Reads a number in any usual spelling (+7, 7.0, 7,0 or 0.7e1), exactly. Only a whole one has a value. */
NumberKind parse_number(Span span, uint64_t *value);

/* A decimal number: `digits`, which has no trailing zeros, times 10 to the `exponent`. */
typedef struct {
    uint64_t digits;
    int32_t exponent;
    bool is_negative;
    bool is_cut;           /* it had more than 19 significant digits */
    bool is_integer_form;  /* it was written without a decimal mark or an exponent */
    bool may_be_thousands; /* as 1,250 and 1.250 may */
    char mark;             /* '.', ',' or 0 */
} Numeral;

/* Reads the spellings that parse_number does, whatever the locale. */
bool parse_numeral(Span span, Numeral *numeral);

/* Negative, zero or positive, as `a` is less than, equal to or greater than `b`. */
int numeral_compare(Numeral a, Numeral b);

static inline bool is_number(Span span) {
    Numeral numeral;
    return parse_numeral(span, &numeral);
}
