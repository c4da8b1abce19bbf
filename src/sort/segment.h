/* The unit in which runs are compressed: about a thousand ascending arcs or streaks, grouped into lists. */
#pragma once

#include "sort/arcs.h"
#include "store/vbyte.h"

enum {
    SEGMENT_TARGETS = 1024,
    SEGMENT_ARRAY = SEGMENT_TARGETS + 1 + VBYTE_SLACK / sizeof(uint32_t),
    /* With a list for each target, that takes 4 + 1 + 4 + 1 bytes and three quarters of a control byte. */
    CODED_SEGMENT_CAPACITY = 11 * SEGMENT_TARGETS,
    PACKED_SEGMENT_CAPACITY = CODED_SEGMENT_CAPACITY + VBYTE_SLACK
};

/* List i belongs to sources[i], and is targets[starts[i]] up to targets[starts[i + 1]]. None is empty. With
 * streaks, each target also stands for the next `followers` vertices. */
typedef struct {
    uint32_t lists, size;
    bool has_streaks;
    Vertex sources[SEGMENT_ARRAY];
    uint32_t starts[SEGMENT_ARRAY];
    Vertex targets[SEGMENT_ARRAY];
    uint8_t followers[SEGMENT_TARGETS];
} Segment;

/* Starts zeroed. */
typedef struct {
    unsigned pause; /* segments to go before compression is tried again */
    uint32_t sums[SEGMENT_ARRAY];
    uint8_t coded[PACKED_SEGMENT_CAPACITY];
} SegmentWorkspace;

/* The segment must not be empty. Writes at most PACKED_SEGMENT_CAPACITY bytes, and returns how many count. */
size_t segment_pack(const Segment *segment, SegmentWorkspace *workspace, uint8_t *packed);

/* `packed` has PACKED_SEGMENT_CAPACITY bytes. False if they do not decompress. */
bool segment_unpack(const uint8_t *packed, size_t size, SegmentWorkspace *workspace, Segment *segment);
