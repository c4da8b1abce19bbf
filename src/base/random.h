/* Seeded pseudo-random numbers (SplitMix64), the same on every platform. */
#pragma once

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

/* A bijection that scatters its input; also serves as a hash of an integer. */
static inline uint64_t mix64(uint64_t x) {
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
    x = (x ^ x >> 27) * 0x94D049BB133111EB;
    return x ^ x >> 31;
}

static inline Random random_seeded(uint64_t seed) {
    return (Random){mix64(seed)};
}

static inline uint64_t random_next(Random *random) {
    return mix64(random->state += 0x9E3779B97F4A7C15);
}

/* In [0, bound); 0 if the bound is 0. */
static inline uint32_t random_below(Random *random, uint32_t bound) {
    return (uint32_t)((random_next(random) >> 32) * bound >> 32);
}

/* In [0, 1). */
static inline double random_unit(Random *random) {
    return (double)(random_next(random) >> 11) * 0x1p-53;
}

static inline void random_shuffle(Random *random, uint32_t *items, uint32_t count) {
    for (; count > 1; count--) {
        const uint32_t other = random_below(random, count), last = items[count - 1];
        items[count - 1] = items[other];
        items[other] = last;
    }
}
