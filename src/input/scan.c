#include "input/scan.h"

bool span_is(Span span, const char *word) {
    if (span.size != strlen(word)) return false;
    for (size_t i = 0; i < span.size; i++) {
        const bool is_letter = (word[i] | 0x20) >= 'a' && (word[i] | 0x20) <= 'z';
        if ((span.at[i] ^ word[i]) & (is_letter ? ~0x20 : ~0)) return false;
    }
    return true;
}

Span scan_word(const char **at) {
    const char *start = *at, *end = start;
    while (*end != '\n' && !is_gap(*end)) end++;
    *at = skip_gaps(end);
    return (Span){start, (size_t)(end - start)};
}

static bool append_digit(uint64_t *value, int digit) {
    return !__builtin_mul_overflow(*value, 10, value) && !__builtin_add_overflow(*value, digit, value);
}

bool parse_id(Span span, uint64_t *id) {
    *id = 0;
    for (size_t i = 0; i < span.size; i++)
        if (!is_digit(span.at[i]) || !append_digit(id, span.at[i] - '0')) return false;
    return span.size == 1 || (span.size > 1 && span.at[0] != '0');
}

static bool take_any(Span *rest, const char *characters) {
    if (!rest->size || !strchr(characters, *rest->at)) return false;
    *rest = (Span){rest->at + 1, rest->size - 1};
    return true;
}

/* Takes a sign if there is one. True for a minus. */
static bool take_sign(Span *rest) {
    return !take_any(rest, "+") && take_any(rest, "-");
}

static Span take_digits(Span *rest) {
    Span digits = {rest->at, 0};
    while (digits.size < rest->size && is_digit(rest->at[digits.size])) digits.size++;
    *rest = (Span){rest->at + digits.size, rest->size - digits.size};
    return digits;
}

/* Exponents are capped where every number is a fraction or huge anyway. */
static bool take_exponent(Span *rest, int64_t *exponent) {
    *exponent = 0;
    if (!take_any(rest, "eE")) return true;
    const bool is_negative = take_sign(rest);
    const Span digits = take_digits(rest);
    for (size_t i = 0; i < digits.size; i++) *exponent = MIN(*exponent * 10 + digits.at[i] - '0', 1 << 24);
    if (is_negative) *exponent = -*exponent;
    return digits.size > 0;
}

/* The value of the digits of `whole` and `decimals`, with the point after the first `point` of them. */
static NumberKind evaluate(Span whole, Span decimals, int64_t point, uint64_t *value) {
    const int64_t count = (int64_t)(whole.size + decimals.size);
    for (int64_t i = 0; i < count; i++) {
        const int digit = ((size_t)i < whole.size ? whole.at[i] : decimals.at[(size_t)i - whole.size]) - '0';
        if (i >= point && digit) return NUMBER_FRACTION;
        if (i < point && !append_digit(value, digit)) return NUMBER_HUGE;
    }
    for (int64_t i = count; i < point && *value; i++)
        if (!append_digit(value, 0)) return NUMBER_HUGE;
    return NUMBER_WHOLE;
}

NumberKind parse_number(Span span, uint64_t *value) {
    *value = 0;
    const bool is_negative = take_sign(&span);
    const Span whole = take_digits(&span);
    const Span decimals = take_any(&span, ".,") ? take_digits(&span) : (Span){span.at, 0};
    const bool may_be_thousands = decimals.size == 3 && whole.size >= 1 && whole.size <= 3 && !span.size;
    int64_t exponent;
    if (!(whole.size + decimals.size) || !take_exponent(&span, &exponent) || span.size) return NUMBER_NOT;
    const NumberKind kind = evaluate(whole, decimals, (int64_t)whole.size + exponent, value);
    if (is_negative && (kind != NUMBER_WHOLE || *value)) return NUMBER_NEGATIVE;
    /* 1,000 and 1.000 are one to some people and a thousand to others. */
    return may_be_thousands && *value ? NUMBER_FRACTION : kind;
}
