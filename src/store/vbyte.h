/* Stream VByte: each value takes 1 to 4 data bytes, and two bits of a separate control stream say how many.
 */
#pragma once

#include "base/types.h"

/* Coders may read or write this many bytes past the end of any stream or array. */
enum { VBYTE_SLACK = 64 };

static inline size_t vbyte_control_size(size_t count) {
    return (count + 3) / 4;
}

/* The sum of the two-bit fields: the data bytes that 32 values take beyond one each. */
static inline uint32_t vbyte_extra_bytes(uint64_t controls) {
    controls = (controls & 0x3333333333333333) + (controls >> 2 & 0x3333333333333333);
    controls = (controls + (controls >> 4)) & 0x0F0F0F0F0F0F0F0F;
    return (uint32_t)(controls * 0x0101010101010101 >> 56);
}

/* Codes the `count` differences between consecutive `sums`, of which there is one more.
 * Unused control bits are zero. Returns the end of the data. */
uint8_t *vbyte_encode(const uint32_t *sums, size_t count, uint8_t *control, uint8_t *data);

/* The inverse: given sums[0], fills in the next `count`, modulo 2^32. False if any passes `most`. */
typedef bool VbyteDecoder(const uint8_t *control, const uint8_t *data, size_t count, uint32_t most,
                          uint32_t *sums);

typedef enum { VBYTE_PORTABLE, VBYTE_SSE41, VBYTE_AVX512, VBYTE_KINDS } VbyteKind;

/* NULL if this processor lacks the instructions. */
VbyteDecoder *vbyte_decoder(VbyteKind kind);
VbyteDecoder *vbyte_fastest_decoder(void);
