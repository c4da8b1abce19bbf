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

static const uint64_t LEAST_OF_19_DIGITS = 1000000000000000000;

static void append_digits(Numeral *numeral, Span digits) {
    for (size_t i = 0; i < digits.size; i++) {
        if (numeral->digits < LEAST_OF_19_DIGITS) {
            numeral->digits = numeral->digits * 10 + (uint64_t)(digits.at[i] - '0');
        } else {
            numeral->exponent++;
            numeral->is_cut |= digits.at[i] != '0';
        }
    }
}

bool parse_numeral(Span span, Numeral *numeral) {
    *numeral = (Numeral){.is_negative = take_sign(&span)};
    const Span whole = take_digits(&span);
    numeral->is_integer_form = !span.size;
    if (take_any(&span, ".,")) numeral->mark = span.at[-1];
    const Span decimals = take_digits(&span);
    numeral->may_be_thousands =
        decimals.size == 3 && whole.size >= 1 && whole.size <= 3 && *whole.at != '0' && !span.size;
    int64_t exponent;
    if (!(whole.size + decimals.size) || !take_exponent(&span, &exponent) || span.size) return false;
    numeral->exponent = (int32_t)(exponent - (int64_t)decimals.size);
    append_digits(numeral, whole);
    append_digits(numeral, decimals);
    for (; numeral->digits && numeral->digits % 10 == 0; numeral->exponent++) numeral->digits /= 10;
    if (!numeral->digits) numeral->exponent = 0;
    numeral->is_negative &= numeral->digits > 0;
    return true;
}

static Numeral with_19_digits(Numeral numeral) {
    for (; numeral.digits < LEAST_OF_19_DIGITS; numeral.exponent--) numeral.digits *= 10;
    return numeral;
}

int numeral_compare(Numeral a, Numeral b) {
    const int sign = a.is_negative ? -1 : 1;
    if (a.is_negative != b.is_negative) return sign;
    if (!a.digits || !b.digits) return (a.digits > 0) - (b.digits > 0);
    a = with_19_digits(a);
    b = with_19_digits(b);
    if (a.exponent != b.exponent) return a.exponent > b.exponent ? sign : -sign;
    return a.digits == b.digits ? sign * (a.is_cut - b.is_cut) : a.digits > b.digits ? sign : -sign;
}
