/* Reads several runs as one ascending stream without repeats, a window at a time. */
#pragma once

#include "sort/radix.h"
#include "sort/runs.h"

/* An item of a window holds its source, counted from the window's base, above a target and its followers. */
enum { ITEM_TARGET_AT = 8, ITEM_SOURCE_AT = 40 };

/* Follows a window's last item, and has a source that no item has. */
#define NO_ITEM UINT64_MAX

static inline Vertex item_source(uint64_t item) {
    return (Vertex)(item >> ITEM_SOURCE_AT);
}

static inline Vertex item_target(uint64_t item) {
    return (Vertex)(item >> ITEM_TARGET_AT);
}

static inline uint8_t item_followers(uint64_t item) {
    return (uint8_t)item;
}

typedef struct {
    Chunk window; /* its keys are items */
    Vertex base;
    bool has_streaks;
    Status status;

    const RunSet *set;
    size_t runs;
    struct RunCursor *cursors;
    ArcKey *next_keys,
        *horizons; /* of each run: its next key, and the first that the next window must lack */
    ArcKey end;
    unsigned overlap; /* windows to go before the runs are expected to be in order again */
    struct SegmentLoader *loader;
} Merger;

/* What a merger takes from the budget, at most, and its inverse. */
size_t merger_bytes(size_t runs);
size_t merger_fan_in(size_t bytes);

/* Each of the groups must be a single run. Streaks must not overlap. */
Status merger_open(Arena *arena, const RunSet *set, const RunGroups *runs, Merger *merger);

/* Chooses the sources to read next, which lie after all earlier ones. */
void merger_seek(Merger *merger, VertexRange sources);

/* Fills the window. False at the end of the sources, and after a failure. */
bool merger_next(Merger *merger);
