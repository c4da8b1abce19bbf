#include "scan/audit.h"

#include "base/simd.h"

static const Vertex SCRAMBLE = 0x9E3779B9;

/* Of a piece's neighbours, each plus one. */
typedef struct {
    uint64_t plain, scrambled;
    bool is_disordered;
} PieceSums;

static inline PieceSums sum_portably(Vertex own, Piece piece) {
    PieceSums sums = {0};
    Vertex previous = 0;
    for (Vertex i = 0; i < piece.size; i++) {
        const Vertex other = piece.at[i] + 1;
        sums.is_disordered |= (other <= previous) | (other == own);
        previous = other;
        sums.plain += other;
        sums.scrambled += (uint64_t)other * (other ^ SCRAMBLE);
    }
    return sums;
}

static inline void add_sums(Audit *audit, Vertex own, PieceSums sums) {
    audit->imbalance += (uint64_t)own * (own ^ SCRAMBLE) * sums.plain - own * sums.scrambled;
    audit->is_disordered |= sums.is_disordered;
}

#ifdef __x86_64__
#include <immintrin.h>

WITH_AVX2 static inline uint64_t sum_lanes(__m256i lanes) {
    const __m128i pair = _mm_add_epi64(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
    return (uint64_t)_mm_cvtsi128_si64(_mm_add_epi64(pair, _mm_unpackhi_epi64(pair, pair)));
}

/* Most lists take one step, so the loop's end is predicted. Lanes past the piece's end hold zeros. */
WITH_AVX2 static void audit_with_avx2(Audit *audit, Vertex own, Piece piece) {
    const __m256i places = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), zero = _mm256_setzero_si256(),
                  rotation = _mm256_setr_epi32(7, 0, 1, 2, 3, 4, 5, 6);
    __m256i plain = zero, scrambled = zero, faults = zero, rotated = zero;
    for (Vertex done = 0; done < piece.size; done += 8) {
        const __m256i is_used = _mm256_cmpgt_epi32(_mm256_set1_epi32((int)(piece.size - done)), places);
        const __m256i others =
            _mm256_sub_epi32(_mm256_maskload_epi32((const int *)piece.at + done, is_used), is_used);
        const __m256i earlier = rotated;
        rotated = _mm256_permutevar8x32_epi32(others, rotation);
        const __m256i before = _mm256_blend_epi32(rotated, earlier, 1);
        const __m256i is_wrong = _mm256_or_si256(_mm256_cmpeq_epi32(_mm256_max_epu32(others, before), before),
                                                 _mm256_cmpeq_epi32(others, _mm256_set1_epi32((int)own)));
        faults = _mm256_or_si256(faults, _mm256_and_si256(is_wrong, is_used));
        const __m256i mixed = _mm256_xor_si256(others, _mm256_set1_epi32((int)SCRAMBLE));
        const __m256i even = _mm256_blend_epi32(others, zero, 0xAA), odd = _mm256_srli_epi64(others, 32);
        plain = _mm256_add_epi64(plain, _mm256_add_epi64(even, odd));
        scrambled = _mm256_add_epi64(scrambled, _mm256_mul_epu32(even, mixed));
        scrambled = _mm256_add_epi64(scrambled, _mm256_mul_epu32(odd, _mm256_srli_epi64(mixed, 32)));
    }
    add_sums(audit, own,
             (PieceSums){sum_lanes(plain), sum_lanes(scrambled), !_mm256_testz_si256(faults, faults)});
}
#endif

void audit_piece(Audit *audit, Vertex v, Vertex previous, Piece piece) {
    if (previous != NO_VERTEX && piece.size) audit->is_disordered |= piece.at[0] <= previous;
#ifdef __x86_64__
    if (HAS_AVX2()) {
        audit_with_avx2(audit, v + 1, piece);
        return;
    }
#endif
    add_sums(audit, v + 1, sum_portably(v + 1, piece));
}
