/* Each array is coded as differences, which turns similar lists into equal bytes for LZ4. */
#include "sort/segment.h"

#include "base/bytes.h"

#include <lz4.h>

_Static_assert(LZ4_COMPRESSBOUND(CODED_SEGMENT_CAPACITY) <= PACKED_SEGMENT_CAPACITY, "packing cannot fail");

enum { LZ4_ACCELERATION = 2 };

/* What comes before an array's differences. */
enum { COUNT_AT = 0, FIRST_VALUE_AT = 4, SIZE_AT = 8, CONTROL_AT = 12 };

static uint8_t *encode_array(const uint32_t *values, uint32_t count, uint8_t *coded) {
    uint8_t *control = coded + CONTROL_AT;
    uint8_t *end = vbyte_encode(values, count - 1, control, control + vbyte_control_size(count - 1));
    store32(coded + COUNT_AT, count);
    store32(coded + FIRST_VALUE_AT, values[0]);
    store32(coded + SIZE_AT, (uint32_t)(end - coded));
    return end;
}

/* Moves `coded` past the array, and returns the number of values. */
static uint32_t decode_array(VbyteDecoder *decode, const uint8_t **coded, uint32_t *values) {
    const uint8_t *control = *coded + CONTROL_AT;
    const uint32_t count = load32(*coded + COUNT_AT);
    values[0] = load32(*coded + FIRST_VALUE_AT);
    decode(control, control + vbyte_control_size(count - 1), count - 1, UINT32_MAX, values);
    *coded += load32(*coded + SIZE_AT);
    return count;
}

size_t segment_pack(const Segment *segment, SegmentWorkspace *workspace, uint8_t *packed) {
    uint8_t *end = encode_array(segment->sources, segment->lists, workspace->coded);
    end = encode_array(segment->starts, segment->lists + 1, end);
    end = encode_array(segment->targets, segment->arcs, end);
    return (size_t)LZ4_compress_fast((const char *)workspace->coded, (char *)packed,
                                     (int)(end - workspace->coded), PACKED_SEGMENT_CAPACITY,
                                     LZ4_ACCELERATION);
}

bool segment_unpack(const uint8_t *packed, size_t size, SegmentWorkspace *workspace, Segment *segment) {
    if (LZ4_decompress_safe((const char *)packed, (char *)workspace->coded, (int)size,
                            CODED_SEGMENT_CAPACITY) <= 0)
        return false;
    VbyteDecoder *decode = vbyte_fastest_decoder();
    const uint8_t *coded = workspace->coded;
    segment->lists = decode_array(decode, &coded, segment->sources);
    decode_array(decode, &coded, segment->starts);
    segment->arcs = decode_array(decode, &coded, segment->targets);
    return true;
}
