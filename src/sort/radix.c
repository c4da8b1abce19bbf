/* Keys that outgrow the cache are first divided by their highest digit. Each bucket is then sorted from the
 * lowest digit up. */
#include "sort/radix.h"

#include "base/simd.h"

#include <assert.h>
#include <string.h>

enum { CACHED_KEYS = 1 << 16, TOP_DIGIT = 8, NARROWEST_DIGIT = 4 };

typedef struct {
    unsigned shift, width;
} RadixDigit;

static unsigned bit_length(uint64_t value) {
    return value ? 64 - (unsigned)__builtin_clzll(value) : 0;
}

static uint64_t digit_mask(RadixDigit digit) {
    return (((uint64_t)1 << digit.width) - 1) << digit.shift;
}

/* Cuts the mask's lowest stretch into digits of equal width, and gives the first. */
static RadixDigit lowest_digit(uint64_t mask, unsigned widest) {
    const unsigned shift = (unsigned)__builtin_ctzll(mask), rest = bit_length(mask) - shift;
    unsigned length = 0;
    while (length < rest && (mask >> (shift + length) & 7) != 0) length++;
    const unsigned digits = (length + widest - 1) / widest;
    assert(digits > 0);
    return (RadixDigit){shift, (length + digits - 1) / digits};
}

/* Leaves in `places` where each digit's keys end. */
COMPILED_TWICE void distribute_keys(const uint64_t *keys, size_t count, RadixDigit digit, uint32_t *places,
                                    uint64_t *out) {
    const size_t values = (size_t)1 << digit.width;
    memset(places, 0, values * sizeof *places);
    for (size_t i = 0; i < count; i++) places[keys[i] >> digit.shift & (values - 1)]++;
    for (uint32_t value = 0, place = 0; value < values; value++) {
        const uint32_t size = places[value];
        places[value] = place;
        place += size;
    }
    for (size_t i = 0; i < count; i++) {
        const uint64_t key = keys[i];
        uint64_t *place = out + places[key >> digit.shift & (values - 1)]++;
        *place = key;
        /* These are more streams than the processor follows by itself. */
        __builtin_prefetch((const char *)place + CACHE_LINE, 1);
    }
}

WITH_AVX2 static void distribute_avx2(const uint64_t *keys, size_t count, RadixDigit digit, uint32_t *places,
                                      uint64_t *out) {
    distribute_keys(keys, count, digit, places, out);
}

static void distribute(const uint64_t *keys, size_t count, RadixDigit digit, uint32_t *places,
                       uint64_t *out) {
    if (HAS_AVX2())
        distribute_avx2(keys, count, digit, places, out);
    else
        distribute_keys(keys, count, digit, places, out);
}

/* Returns the array in which the keys end up. */
static uint64_t *sort_from_lowest(uint64_t *keys, uint64_t *spare, size_t count, uint64_t mask,
                                  uint32_t *places) {
    const unsigned widest = MIN(WIDEST_DIGIT, MAX(NARROWEST_DIGIT, bit_length(count)));
    while (mask != 0 && count > 1) {
        const RadixDigit digit = lowest_digit(mask, widest);
        distribute(keys, count, digit, places, spare);
        mask &= ~digit_mask(digit);
        uint64_t *const sorted = spare;
        spare = keys;
        keys = sorted;
    }
    return keys;
}

static void sort_by_buckets(Chunk *chunk, uint64_t mask) {
    assert(bit_length(mask) >= TOP_DIGIT);
    const RadixDigit top = {bit_length(mask) - TOP_DIGIT, TOP_DIGIT};
    uint32_t ends[1 << TOP_DIGIT], begin = 0;
    distribute(chunk->keys, chunk->count, top, ends, chunk->spare);
    for (size_t bucket = 0; bucket < COUNT_OF(ends); begin = ends[bucket++]) {
        const size_t count = ends[bucket] - begin;
        /* Every bucket has the same spare array, which so stays in the cache. */
        uint64_t *keys = chunk->spare + begin;
        const uint64_t *sorted =
            sort_from_lowest(keys, chunk->keys, count, mask & ~digit_mask(top), chunk->places);
        if (sorted != keys) memcpy(keys, sorted, count * sizeof *keys);
    }
}

void chunk_sort(Chunk *chunk, uint64_t mask) {
    uint64_t *const keys = chunk->keys, *const spare = chunk->spare;
    if (chunk->count > CACHED_KEYS && __builtin_popcountll(mask) > WIDEST_DIGIT)
        sort_by_buckets(chunk, mask);
    else if (sort_from_lowest(keys, spare, chunk->count, mask, chunk->places) == keys)
        return;
    chunk->keys = spare;
    chunk->spare = keys;
}

bool chunk_ascends(const Chunk *chunk) {
    for (size_t i = 1; i < chunk->count; i++)
        if (chunk->keys[i] <= chunk->keys[i - 1]) return false;
    return true;
}

uint64_t chunk_varying_bits(const Chunk *chunk) {
    uint64_t bits = 0;
    for (size_t i = 1; i < chunk->count; i++) bits |= chunk->keys[i] ^ chunk->keys[0];
    return bits;
}

void chunk_sort_unique(Chunk *chunk) {
    if (chunk_ascends(chunk)) return;
    chunk_sort(chunk, chunk_varying_bits(chunk));
    uint64_t *keys = chunk->keys, previous = keys[0];
    size_t kept = 1;
    for (size_t i = 1, count = chunk->count; i < count; i++) {
        const uint64_t key = keys[kept] = keys[i];
        kept += key != previous;
        previous = key;
    }
    chunk->count = (uint32_t)kept;
}
