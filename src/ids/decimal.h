/* Writes numbers in decimal, 8 digits at a stroke. */
#pragma once

#include "base/bytes.h"

/* The most that put_decimal touches. */
enum { DECIMAL_CAPACITY = 24 };

/* The digits of a number below 10^8, one in each byte, with the most significant in the lowest byte. Each
 * step splits every lane in two, and divides by multiplying. */
static inline uint64_t split_digits(uint64_t number) {
    const uint64_t fours = number / 10000 | number % 10000 << 32;
    const uint64_t hundreds = fours * 10486 >> 20 & 0x0000007F0000007F;
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = twos * 103 >> 10 & 0x000F000F000F000F;
    return tens | (twos - 10 * tens) << 8;
}

/* Returns the end of the number. */
static inline char *put_decimal(char *at, uint64_t number) {
    const uint64_t EIGHT = 100000000, ZEROS = 0x3030303030303030;
    uint64_t lower[2];
    unsigned groups = 0;
    for (; number >= EIGHT; number /= EIGHT) lower[groups++] = number % EIGHT;
    const uint64_t digits = split_digits(number);
    const unsigned leading_zeros = (unsigned)__builtin_ctzll(digits | (uint64_t)1 << 56) / 8;
    store64((uint8_t *)at, (digits | ZEROS) >> 8 * leading_zeros);
    for (at += 8 - leading_zeros; groups; at += 8)
        store64((uint8_t *)at, split_digits(lower[--groups]) | ZEROS);
    return at;
}
