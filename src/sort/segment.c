/* Each array is coded as differences, which turns similar lists into equal bytes for LZ4. Loops go over
 * a full segment's length wherever they can, so that the compiler uses vectors. */
#include "sort/segment.h"

#include "base/bytes.h"

#include <lz4.h>

/* Compression must save one byte in LEAST_SAVING. Where it has not, the next segments go without. */
enum { LZ4_ACCELERATION = 2, LEAST_SAVING = 5, COMPRESSION_PAUSE = 31 };

/* What comes before the arrays, which may be compressed, and before each array's differences. */
enum { COUNT_AT = 0, LOWEST_AT = 4, MASK_AT = 8, HAS_STREAKS_AT = 12, IS_COMPRESSED_AT = 13, ARRAYS_AT = 14 };
enum { FIRST_VALUE_AT = 0, SIZE_AT = 4, CONTROL_AT = 8 };

static uint8_t *encode_array(const uint32_t *values, uint32_t count, uint8_t *coded) {
    uint8_t *control = coded + CONTROL_AT;
    uint8_t *end = vbyte_encode(values, count - 1, control, control + vbyte_control_size(count - 1));
    store32(coded + FIRST_VALUE_AT, values[0]);
    store32(coded + SIZE_AT, (uint32_t)(end - coded));
    return end;
}

/* Returns the array's end. */
static const uint8_t *decode_array(const uint8_t *coded, uint32_t count, uint32_t *values) {
    const uint8_t *control = coded + CONTROL_AT;
    values[0] = load32(coded + FIRST_VALUE_AT);
    vbyte_fastest_decoder()(control, control + vbyte_control_size(count - 1), count - 1, UINT32_MAX, values);
    return coded + load32(coded + SIZE_AT);
}

/* The targets of a transposed run lie close together. Taken modulo a power of two above their spread, the
 * step back from one list to the next is a small difference too. */
static void wrap_targets(const Vertex *targets, uint32_t *sums, uint8_t *packed) {
    Vertex lowest = NO_VERTEX, highest = 0;
    for (size_t i = 0; i < SEGMENT_ARCS; i++) {
        lowest = MIN(lowest, targets[i]);
        highest = MAX(highest, targets[i]);
    }
    const uint32_t mask = UINT32_MAX >> (__builtin_clz((highest - lowest) | 1) & ~7);
    uint32_t sum = sums[0] = targets[0] - lowest;
    for (size_t i = 1; i < SEGMENT_ARCS; i++) sums[i] = sum += (targets[i] - targets[i - 1]) & mask;
    store32(packed + LOWEST_AT, lowest);
    store32(packed + MASK_AT, mask);
}

static void unwrap_targets(const uint8_t *packed, Vertex *targets) {
    const uint32_t lowest = load32(packed + LOWEST_AT), mask = load32(packed + MASK_AT);
    for (size_t i = 0; i < SEGMENT_ARCS; i++) targets[i] = lowest + (targets[i] & mask);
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

size_t segment_pack(Segment segment, SegmentWorkspace *workspace, uint8_t *packed, uint32_t *arcs) {
    for (size_t i = segment.size; i < SEGMENT_ARCS; i++) {
        segment.targets[i] = segment.targets[0];
        segment.followers[i] = 0;
    }
    uint32_t followers = 0;
    for (size_t i = 0; i < SEGMENT_ARCS; i++) followers += segment.followers[i];
    *arcs = segment.size + followers;
    wrap_targets(segment.targets, workspace->sums, packed);
    uint8_t *end = encode_array(segment.sources, segment.size, workspace->coded);
    end = encode_array(workspace->sums, segment.size, end);
    if (followers > 0) end = mempcpy(end, segment.followers, segment.size);
    const size_t size = (size_t)(end - workspace->coded);
    const size_t compressed = compress(workspace, (int)size, packed + ARRAYS_AT);
    if (compressed == 0) memcpy(packed + ARRAYS_AT, workspace->coded, size);
    store32(packed + COUNT_AT, segment.size);
    packed[HAS_STREAKS_AT] = followers > 0;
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
    segment->size = load32(packed + COUNT_AT);
    coded = decode_array(coded, segment->size, segment->sources);
    coded = decode_array(coded, segment->size, segment->targets);
    unwrap_targets(packed, segment->targets);
    if (packed[HAS_STREAKS_AT])
        memcpy(segment->followers, coded, segment->size);
    else
        memset(segment->followers, 0, segment->size);
    return true;
}
