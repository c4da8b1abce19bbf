/* Each array is coded as differences, which turns similar lists into equal bytes for LZ4. */
#include "sort/segment.h"

#include "base/bytes.h"

#include <lz4.h>

/* Compression must save one byte in LEAST_SAVING. Where it has not, the next segments go without. */
enum { LZ4_ACCELERATION = 2, LEAST_SAVING = 5, COMPRESSION_PAUSE = 31 };

/* What comes before the arrays, which may be compressed, and before each array's differences. */
enum { LOWEST_AT = 0, MASK_AT = 4, HAS_STREAKS_AT = 8, IS_COMPRESSED_AT = 9, ARRAYS_AT = 10 };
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

/* The targets of a transposed run lie close together. Taken modulo a power of two above their spread, the
 * step back from one list to the next is a small difference too. */
static void wrap_targets(const Segment *segment, uint32_t *sums, uint8_t *packed) {
    const Vertex *targets = segment->targets;
    Vertex lowest = NO_VERTEX, highest = 0;
    for (size_t i = 0; i < segment->size; i++) {
        lowest = MIN(lowest, targets[i]);
        highest = MAX(highest, targets[i]);
    }
    const uint32_t mask = UINT32_MAX >> (__builtin_clz((highest - lowest) | 1) & ~7);
    uint32_t sum = sums[0] = targets[0] - lowest;
    for (size_t i = 1; i < segment->size; i++) sums[i] = sum += (targets[i] - targets[i - 1]) & mask;
    store32(packed + LOWEST_AT, lowest);
    store32(packed + MASK_AT, mask);
}

/* The whole array is done, so that the compiler uses vectors. */
static void unwrap_targets(const uint8_t *packed, Segment *segment) {
    const uint32_t lowest = load32(packed + LOWEST_AT), mask = load32(packed + MASK_AT);
    for (size_t i = 0; i < SEGMENT_TARGETS; i++) segment->targets[i] = lowest + (segment->targets[i] & mask);
}

/* Returns the compressed size, or 0. */
static size_t compress(SegmentWorkspace *workspace, int size, uint8_t *out) {
    if (workspace->pause > 0) {
        workspace->pause--;
        return 0;
    }
    const int compressed = LZ4_compress_fast((const char *)workspace->coded, (char *)out, size,
                                             size - size / LEAST_SAVING, LZ4_ACCELERATION);
    if (compressed == 0) workspace->pause = COMPRESSION_PAUSE;
    return (size_t)compressed;
}

size_t segment_pack(const Segment *segment, SegmentWorkspace *workspace, uint8_t *packed) {
    wrap_targets(segment, workspace->sums, packed);
    uint8_t *end = encode_array(segment->sources, segment->lists, workspace->coded);
    end = encode_array(segment->starts, segment->lists + 1, end);
    end = encode_array(workspace->sums, segment->size, end);
    if (segment->has_streaks) end = mempcpy(end, segment->followers, segment->size);
    const size_t size = (size_t)(end - workspace->coded);
    const size_t compressed = compress(workspace, (int)size, packed + ARRAYS_AT);
    if (compressed == 0) memcpy(packed + ARRAYS_AT, workspace->coded, size);
    packed[HAS_STREAKS_AT] = segment->has_streaks;
    packed[IS_COMPRESSED_AT] = compressed > 0;
    return ARRAYS_AT + (compressed > 0 ? compressed : size);
}

bool segment_unpack(const uint8_t *packed, size_t size, SegmentWorkspace *workspace, Segment *segment) {
    const uint8_t *coded = packed + ARRAYS_AT;
    if (packed[IS_COMPRESSED_AT]) {
        if (LZ4_decompress_safe((const char *)coded, (char *)workspace->coded, (int)size - ARRAYS_AT,
                                CODED_SEGMENT_CAPACITY) <= 0)
            return false;
        coded = workspace->coded;
    }
    VbyteDecoder *decode = vbyte_fastest_decoder();
    segment->lists = decode_array(decode, &coded, segment->sources);
    decode_array(decode, &coded, segment->starts);
    segment->size = decode_array(decode, &coded, segment->targets);
    unwrap_targets(packed, segment);
    segment->has_streaks = packed[HAS_STREAKS_AT];
    if (segment->has_streaks) memcpy(segment->followers, coded, segment->size);
    return true;
}
