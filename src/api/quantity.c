#include "api/quantity.h"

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

bool quantity_count(const char *text, uint64_t *count) {
    uint64_t zeros = 0;
    if (!read_digits(&text, count)) return false;
    if (*text == 'e' || *text == 'E') {
        text++;
        if (!read_digits(&text, &zeros)) return false;
    }
    for (; zeros && *count; zeros--)
        if (__builtin_mul_overflow(*count, 10, count)) return false;
    return !*text;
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
    if (**text == 'e' || **text == 'E') {
        const char sign = (*text)[1];
        uint64_t power;
        *text += sign == '-' || sign == '+' ? 2 : 1;
        if (!read_digits(text, &power)) return false;
        exponent += sign == '-' ? -(double)power : (double)power;
    }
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
