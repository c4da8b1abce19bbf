#include "store/vbyte.h"

#include "base/bytes.h"
#include "base/simd.h"

static inline unsigned put_value(uint8_t **data, uint32_t value) {
    const unsigned extra = (31 - (unsigned)__builtin_clz(value | 1)) / 8;
    store32(*data, value);
    *data += extra + 1;
    return extra;
}

static uint8_t *encode_portable(const uint32_t *sums, size_t count, uint8_t *control, uint8_t *data) {
    for (; count >= 4; count -= 4, sums += 4) {
        const uint32_t a = sums[1] - sums[0], b = sums[2] - sums[1], c = sums[3] - sums[2],
                       d = sums[4] - sums[3];
        unsigned code = put_value(&data, a);
        code |= put_value(&data, b) << 2;
        code |= put_value(&data, c) << 4;
        *control++ = (uint8_t)(code | put_value(&data, d) << 6);
    }
    unsigned code = 0;
    for (size_t i = 0; i < count; i++) code |= put_value(&data, sums[i + 1] - sums[i]) << 2 * i;
    if (count) *control = (uint8_t)code;
    return data;
}

static bool decode_portable(const uint8_t *control, const uint8_t *data, size_t count, uint32_t most,
                            uint32_t *sums) {
    uint32_t sum = sums[0], highest = sum;
    for (size_t i = 0; i < count; i++) {
        const unsigned extra = control[i / 4] >> 2 * (i % 4) & 3;
        sums[i + 1] = sum += load32(data) & UINT32_MAX >> 8 * (3 - extra);
        highest = MAX(highest, sum);
        data += extra + 1;
    }
    return highest <= most;
}

#ifdef __x86_64__
#include <immintrin.h>

/* For each control byte, the shuffle that spreads its data bytes over four lanes. */
#define LENGTH(c, lane) ((((c) >> 2 * (lane)) & 3) + 1)
#define START(c, lane)                                                                                       \
    (((lane) > 0) * LENGTH(c, 0) + ((lane) > 1) * LENGTH(c, 1) + ((lane) > 2) * LENGTH(c, 2))
#define LANE(c, lane)                                                                                        \
    ((0x03020100U + 0x01010101U * START(c, lane)) | (uint32_t)(UINT64_MAX << 8 * LENGTH(c, lane)))
#define ROW(c) {LANE(c, 0), LANE(c, 1), LANE(c, 2), LANE(c, 3)},
#define ROWS4(c) ROW(c) ROW((c) + 1) ROW((c) + 2) ROW((c) + 3)
#define ROWS16(c) ROWS4(c) ROWS4((c) + 4) ROWS4((c) + 8) ROWS4((c) + 12)
#define ROWS64(c) ROWS16(c) ROWS16((c) + 16) ROWS16((c) + 32) ROWS16((c) + 48)
static const uint32_t SHUFFLES[256][4] = {ROWS64(0) ROWS64(64) ROWS64(128) ROWS64(192)};

static const uint32_t LANE_MASKS[8] = {UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX};

__attribute__((target("sse4.1"))) static bool decode_sse41(const uint8_t *control, const uint8_t *data,
                                                           size_t count, uint32_t most, uint32_t *sums) {
    __m128i last = _mm_set1_epi32((int)sums[0]), highest = last;
    for (size_t done = 0; done < count; done += 4) {
        const uint8_t code = *control++;
        __m128i lanes = _mm_shuffle_epi8(_mm_loadu_si128((const void *)data),
                                         _mm_loadu_si128((const void *)SHUFFLES[code]));
        lanes = _mm_and_si128(lanes, _mm_loadu_si128((const void *)(LANE_MASKS + 4 - MIN(count - done, 4))));
        lanes = _mm_add_epi32(lanes, _mm_slli_si128(lanes, 4));
        lanes = _mm_add_epi32(lanes, _mm_slli_si128(lanes, 8));
        lanes = _mm_add_epi32(lanes, last);
        _mm_storeu_si128((void *)(sums + 1 + done), lanes);
        highest = _mm_max_epu32(highest, lanes);
        last = _mm_shuffle_epi32(lanes, 0xFF);
        data += (uint8_t)SHUFFLES[code][3] + LENGTH(code, 3);
    }
    const __m128i limit = _mm_set1_epi32((int)most);
    return _mm_test_all_ones(_mm_cmpeq_epi32(_mm_max_epu32(highest, limit), limit));
}

__attribute__((target("avx512f,avx512bw,avx512vbmi2,bmi2,popcnt"))) static bool
decode_avx512(const uint8_t *control, const uint8_t *data, size_t count, uint32_t most, uint32_t *sums) {
    const uint64_t first_bytes = 0x1111111111111111;
    const __m512i top_lane = _mm512_set1_epi32(15);
    /* Hidden from the compiler, which would use the zeroing expand: on Zen that waits for its old target. */
    __m512i zero = _mm512_setzero_si512();
    __asm__("" : "+v"(zero));
    __m512i last = _mm512_set1_epi32((int)sums[0]), highest = last;
    for (size_t done = 0; done < count; done += 16, control += 4) {
        /* One bit for each of the 64 output bytes that takes a data byte. */
        const uint64_t codes = _pdep_u64(load32(control), 3 * first_bytes);
        const uint64_t low = codes & first_bytes, high = codes >> 1 & first_bytes;
        const uint64_t filled = _bzhi_u64(first_bytes | (low | high) << 1 | high << 2 | (low & high) << 3,
                                          4 * (unsigned)MIN(count - done, 16));
        __m512i lanes = _mm512_mask_expand_epi8(zero, filled, _mm512_loadu_si512(data));
        data += __builtin_popcountll(filled);
        lanes = _mm512_add_epi32(lanes, _mm512_alignr_epi32(lanes, zero, 15));
        lanes = _mm512_add_epi32(lanes, _mm512_alignr_epi32(lanes, zero, 14));
        lanes = _mm512_add_epi32(lanes, _mm512_alignr_epi32(lanes, zero, 12));
        lanes = _mm512_add_epi32(lanes, _mm512_alignr_epi32(lanes, zero, 8));
        const __m512i values = _mm512_add_epi32(lanes, last);
        _mm512_storeu_si512(sums + 1 + done, values);
        highest = _mm512_max_epu32(highest, values);
        last = _mm512_add_epi32(last, _mm512_permutexvar_epi32(top_lane, lanes));
    }
    return !_mm512_cmpgt_epu32_mask(highest, _mm512_set1_epi32((int)most));
}

/* For each control byte, the shuffle that closes the gaps between the data bytes of four lanes. */
#define GAP(c, byte, lane) (((byte) >= START(c, (lane) + 1)) * (4 - LENGTH(c, lane)))
#define SOURCE(c, byte) (byte) + GAP(c, byte, 0) + GAP(c, byte, 1) + GAP(c, byte, 2),
#define SOURCES4(c, byte) SOURCE(c, byte) SOURCE(c, (byte) + 1) SOURCE(c, (byte) + 2) SOURCE(c, (byte) + 3)
#undef ROW
#define ROW(c) {SOURCES4(c, 0) SOURCES4(c, 4) SOURCES4(c, 8) SOURCES4(c, 12)},
static const uint8_t PACKINGS[256][16] = {ROWS64(0) ROWS64(64) ROWS64(128) ROWS64(192)};

WITH_AVX2 static inline uint8_t *put_lanes(__m128i lanes, uint8_t code, uint8_t *data) {
    _mm_storeu_si128((void *)data, _mm_shuffle_epi8(lanes, _mm_loadu_si128((const void *)PACKINGS[code])));
    return data + 4 + __builtin_popcount(code) + __builtin_popcount(code & 0xAA);
}

/* The control bytes of eight values, in bits 0 to 7 and 16 to 23. */
WITH_AVX2 static inline uint32_t control_bytes(__m256i values) {
    const uint32_t used = ~(uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(values, _mm256_setzero_si256()));
    const uint32_t low = (used >> 3 | (used >> 1 & ~(used >> 2))) & 0x11111111;
    uint32_t codes = low | ((used >> 1 | used >> 2) & 0x22222222);
    codes = (codes | codes >> 2) & 0x0F0F0F0F;
    return codes | codes >> 4;
}

/* Lanes past the end are coded as zeros, whose bytes are then taken back. */
WITH_AVX2 static uint8_t *encode_avx2(const uint32_t *sums, size_t count, uint8_t *control, uint8_t *data) {
    const __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    for (size_t done = 0; done < count; done += 8, control += 2) {
        const __m256i is_value = _mm256_cmpgt_epi32(_mm256_set1_epi32((int)(count - done)), lanes);
        const __m256i gaps =
            _mm256_and_si256(is_value, _mm256_sub_epi32(_mm256_loadu_si256((const void *)(sums + done + 1)),
                                                        _mm256_loadu_si256((const void *)(sums + done))));
        const uint32_t codes = control_bytes(gaps);
        control[count - done > 4] = (uint8_t)(codes >> 16);
        control[0] = (uint8_t)codes;
        data = put_lanes(_mm256_castsi256_si128(gaps), (uint8_t)codes, data);
        data = put_lanes(_mm256_extracti128_si256(gaps, 1), (uint8_t)(codes >> 16), data);
    }
    return data - -count % 8;
}
#endif

uint8_t *vbyte_encode(const uint32_t *sums, size_t count, uint8_t *control, uint8_t *data) {
#ifdef __x86_64__
    if (HAS_AVX2()) return encode_avx2(sums, count, control, data);
#endif
    return encode_portable(sums, count, control, data);
}

VbyteDecoder *vbyte_decoder(VbyteKind kind) {
#ifdef __x86_64__
    if (kind == VBYTE_SSE41 && __builtin_cpu_supports("sse4.1")) return decode_sse41;
    if (kind == VBYTE_AVX512 && __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("bmi2"))
        return decode_avx512;
#endif
    return kind == VBYTE_PORTABLE ? decode_portable : NULL;
}

VbyteDecoder *vbyte_fastest_decoder(void) {
    VbyteKind kind = VBYTE_KINDS - 1;
    while (!vbyte_decoder(kind)) kind--;
    return vbyte_decoder(kind);
}
