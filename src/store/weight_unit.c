#include "store/weight_unit.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

const char *weight_text(int64_t weight, int32_t exponent, char text[WEIGHT_TEXT_CAPACITY]) {
    enum { MOST_DECIMALS = 19 };
    for (; exponent < 0 && weight % 10 == 0; exponent++) weight /= 10;
    if (!exponent || !weight) {
        snprintf(text, WEIGHT_TEXT_CAPACITY, "%" PRId64, weight);
    } else if (exponent > 0 || exponent < -MOST_DECIMALS) {
        snprintf(text, WEIGHT_TEXT_CAPACITY, "%" PRId64 "e%" PRId32, weight, exponent);
    } else {
        const uint64_t size = weight < 0 ? -(uint64_t)weight : (uint64_t)weight;
        uint64_t one = 1;
        for (int32_t i = exponent; i < 0; i++) one *= 10;
        snprintf(text, WEIGHT_TEXT_CAPACITY, "%s%" PRIu64 ".%0*" PRIu64, weight < 0 ? "-" : "", size / one,
                 -exponent, size % one);
    }
    return text;
}

/* The text has no decimal point, so the locale cannot change its meaning. */
double weight_real(int64_t weight, int32_t exponent) {
    char text[WEIGHT_TEXT_CAPACITY];
    snprintf(text, sizeof text, "%" PRId64 "e%" PRId32, weight, exponent);
    return strtod(text, NULL);
}
