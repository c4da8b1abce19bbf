/* Which bytes of a store a scan will need, as far as the index tells. */
#pragma once

#include "base/bits.h"
#include "store/store.h"

typedef struct {
    uint64_t begin, end;
} Extent;

typedef struct {
    const Store *store;
    VertexRange range, following; /* the second may be empty */
    const Bits *wanted;           /* NULL for every vertex of the range */
} ScanPlan;

/* Direct reads need aligned offsets, sizes and buffers. This suits every common device. */
enum { READ_ALIGNMENT = 4096 };

/* The first needed bytes at or after `from`, widened to READ_ALIGNMENT, and at most `most` of them. `most` is
 * a multiple of the alignment. The extent is empty if the scan needs no more. */
Extent plan_next_extent(const ScanPlan *plan, uint64_t from, size_t most);

static inline uint64_t align_down(uint64_t offset) {
    return offset / READ_ALIGNMENT * READ_ALIGNMENT;
}

static inline uint64_t align_up(uint64_t offset) {
    return align_down(offset + READ_ALIGNMENT - 1);
}
