#include "store/fingerprint.h"

#include "base/random.h"
#include "base/simd.h"

static const uint32_t SCRAMBLE = 0x9E3779B9;

static uint64_t add_products_portable(const Vertex *neighbours, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++) sum += (uint64_t)neighbours[i] * (neighbours[i] ^ SCRAMBLE);
    return sum;
}

#ifdef __x86_64__
#include <immintrin.h>

WITH_AVX2 static inline __m256i products_of(__m256i values) {
    const __m256i factors = _mm256_xor_si256(values, _mm256_set1_epi32((int)SCRAMBLE));
    return _mm256_add_epi64(_mm256_mul_epu32(values, factors),
                            _mm256_mul_epu32(_mm256_srli_epi64(values, 32), _mm256_srli_epi64(factors, 32)));
}

/* Lanes past the end are loaded as zeros, whose products are zero. */
WITH_AVX2 static uint64_t add_products_avx2(const Vertex *neighbours, size_t count) {
    __m256i sums = _mm256_setzero_si256();
    for (; count > 8; count -= 8, neighbours += 8)
        sums = _mm256_add_epi64(sums, products_of(_mm256_loadu_si256((const void *)neighbours)));
    const __m256i is_value =
        _mm256_cmpgt_epi32(_mm256_set1_epi32((int)count), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    sums = _mm256_add_epi64(sums, products_of(_mm256_maskload_epi32((const void *)neighbours, is_value)));
    const __m128i halves = _mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));
    return (uint64_t)_mm_cvtsi128_si64(halves) + (uint64_t)_mm_extract_epi64(halves, 1);
}
#endif

static uint64_t add_products(const Vertex *neighbours, size_t count) {
#ifdef __x86_64__
    if (HAS_AVX2()) return add_products_avx2(neighbours, count);
#endif
    return add_products_portable(neighbours, count);
}

uint64_t fingerprint_of(Vertex v, const Vertex *neighbours, size_t count) {
    return (count + add_products(neighbours, count)) * (mix64(v) | 1);
}
