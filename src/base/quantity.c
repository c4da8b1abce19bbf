#include "base/quantity.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool read_digits(const char **text, uint64_t *value) {
    if (!is_digit(**text)) return false;
    for (*value = 0; is_digit(**text); ++*text)
        if (__builtin_mul_overflow(*value, 10, value) || __builtin_add_overflow(*value, **text - '0', value))
            return false;
    return true;
}

/* Reads "e9", "E+9" or "e-9" if it is there. Powers beyond any number's range are capped. */
static bool read_exponent(const char **text, int64_t *exponent) {
    *exponent = 0;
    if (**text != 'e' && **text != 'E') return true;
    const char sign = (*text)[1];
    *text += sign == '-' || sign == '+' ? 2 : 1;
    uint64_t power;
    if (!read_digits(text, &power)) return false;
    *exponent = (sign == '-' ? -1 : 1) * (int64_t)MIN(power, INT32_MAX);
    return true;
}

/* Each digit is added at its own power of ten, so the count is exact however it is spelled. */
bool quantity_count(const char *text, uint64_t *count) {
    static const char DIGITS[] = "0123456789";
    const size_t whole = strspn(text, DIGITS);
    const size_t fraction = text[whole] == '.' ? strspn(text + whole + 1, DIGITS) : 0;
    const char *end = text + whole + (text[whole] == '.') + fraction, *rest = end;
    int64_t power;
    if (!read_exponent(&rest, &power) || *rest || whole + fraction == 0) return false;
    if (fraction == 3 && rest == end) return false; /* 1.000 is a thousand in many countries */
    *count = 0;
    for (power += (int64_t)whole; text < end; text++) {
        if (*text == '.') continue;
        uint64_t term = (uint64_t)(*text - '0');
        if (--power < 0 && term) return false;
        for (int64_t zeros = power; term && zeros > 0; zeros--)
            if (__builtin_mul_overflow(term, 10, &term)) return false;
        if (__builtin_add_overflow(*count, term, count)) return false;
    }
    return true;
}

/* Reads digits with a point, an exponent, both or neither, and any blanks after them. */
static bool read_decimal(const char **text, double *value) {
    double digits = 0, exponent = 0;
    bool has_digit = false;
    for (bool in_fraction = false; is_digit(**text) || (**text == '.' && !in_fraction); ++*text) {
        in_fraction |= **text == '.';
        if (**text == '.') continue;
        has_digit = true;
        digits = digits * 10 + (**text - '0');
        exponent -= in_fraction;
    }
    int64_t power;
    if (!read_exponent(text, &power)) return false;
    exponent += (double)power;
    *text += strspn(*text, " ");
    *value = exponent < 0 ? digits / pow(10, -exponent) : digits * pow(10, exponent);
    return has_digit && isfinite(*value);
}

bool quantity_bytes(const char *text, uint64_t *bytes) {
    static const char PREFIXES[] = "KkMmGgTt";
    double value;
    if (!read_decimal(&text, &value)) return false;
    const char *prefix = *text ? strchr(PREFIXES, *text) : NULL;
    if (prefix) {
        value = ldexp(value, 10 * (int)((prefix - PREFIXES) / 2 + 1));
        text += text[1] == 'i' || text[1] == 'I' ? 2 : 1;
    }
    if ((*text && strcasecmp(text, "B") != 0) || value >= 0x1p62) return false;
    *bytes = (uint64_t)value;
    return true;
}

bool quantity_seconds(const char *text, double *seconds) {
    static const struct {
        const char *suffix;
        double seconds;
    } UNITS[] = {{"", 1}, {"s", 1}, {"m", 60}, {"h", 3600}, {"d", 86400}};
    if (!read_decimal(&text, seconds)) return false;
    for (size_t i = 0; i < COUNT_OF(UNITS); i++) {
        if (strcmp(text, UNITS[i].suffix) != 0) continue;
        *seconds *= UNITS[i].seconds;
        return isfinite(*seconds);
    }
    return false;
}

Decimal quantity_decimal(double value) {
    const uint64_t millionths = (uint64_t)llround(fmin(fmax(value, 0), 1e12) * 1e6);
    Decimal decimal;
    snprintf(decimal.text, sizeof decimal.text, "%" PRIu64 ".%06" PRIu64, millionths / 1000000,
             millionths % 1000000);
    return decimal;
}
