/* The unit in which runs are compressed: a few thousand ascending arcs, grouped into lists. */
#pragma once

#include "sort/arcs.h"
#include "store/vbyte.h"

enum {
    SEGMENT_ARCS = 2048,
    SEGMENT_ARRAY = SEGMENT_ARCS + 1 + VBYTE_SLACK / sizeof(uint32_t),
    /* With a list for each arc, that arc takes 4 + 1 + 4 data bytes and three quarters of a control byte. */
    CODED_SEGMENT_CAPACITY = 10 * SEGMENT_ARCS,
    PACKED_SEGMENT_CAPACITY = CODED_SEGMENT_CAPACITY + CODED_SEGMENT_CAPACITY / 128
};

/* List i belongs to sources[i], and is targets[starts[i]] up to targets[starts[i + 1]]. None is empty. */
typedef struct {
    uint32_t lists, arcs;
    Vertex sources[SEGMENT_ARRAY];
    uint32_t starts[SEGMENT_ARRAY];
    Vertex targets[SEGMENT_ARRAY];
} Segment;

typedef struct {
    uint8_t coded[CODED_SEGMENT_CAPACITY + VBYTE_SLACK];
} SegmentWorkspace;

/* The segment must not be empty. Writes at most PACKED_SEGMENT_CAPACITY bytes, and returns how many. */
size_t segment_pack(const Segment *segment, SegmentWorkspace *workspace, uint8_t *packed);

/* False if the bytes do not decompress. */
bool segment_unpack(const uint8_t *packed, size_t size, SegmentWorkspace *workspace, Segment *segment);
