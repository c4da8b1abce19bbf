/* The unit in which runs are compressed: about a thousand ascending arcs or streaks. */
#pragma once

#include "sort/arcs.h"
#include "store/vbyte.h"

enum {
    SEGMENT_ARCS = 1024,
    SEGMENT_ARRAY = SEGMENT_ARCS + VBYTE_SLACK / sizeof(Vertex),
    /* A streak takes up to 4 + 4 + 1 bytes and half a control byte. */
    CODED_SEGMENT_CAPACITY = 10 * SEGMENT_ARCS,
    PACKED_SEGMENT_CAPACITY = CODED_SEGMENT_CAPACITY + VBYTE_SLACK
};

/* Three arrays with room for SEGMENT_ARRAY values. Each target also stands for the next `followers` vertices.
 */
typedef struct {
    Vertex *sources, *targets;
    uint8_t *followers;
    uint32_t size;
} Segment;

/* Starts zeroed. */
typedef struct {
    unsigned pause; /* segments to go before compression is tried again */
    uint32_t sums[SEGMENT_ARRAY];
    uint8_t coded[PACKED_SEGMENT_CAPACITY];
} SegmentWorkspace;

/* The segment must not be empty, and what lies past its end is overwritten. Writes at most
 * PACKED_SEGMENT_CAPACITY bytes and returns how many. `arcs` counts the followers too. */
size_t segment_pack(Segment segment, SegmentWorkspace *workspace, uint8_t *packed, uint32_t *arcs);

/* `packed` has PACKED_SEGMENT_CAPACITY bytes. False if they do not decompress. */
bool segment_unpack(const uint8_t *packed, size_t size, SegmentWorkspace *workspace, Segment *segment);
