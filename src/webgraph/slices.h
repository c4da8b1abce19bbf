/* Divides a dump at cuts, into slices that threads can decode side by side. */
#pragma once

#include "webgraph/parser.h"

/* Slice i lasts from cuts[i] to cuts[i + 1]. The last of the count + 1 entries is the end of the file. */
typedef struct {
    BvCut *cuts;
    size_t count;
} BvSlices;

enum { LEAST_SLICE_BYTES = 64 * 1024 };

/* The cuts after the first are right unless the dump is damaged or its .offsets file belongs to another;
 * decoding the slices shows that. Never reports a defect: where it meets one, the last slice begins. */
Status bv_slice(Arena *arena, const BvDump *dump, BvSlices *slices);
