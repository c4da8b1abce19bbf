/* Reads several runs as one ascending stream without repeats. */
#pragma once

#include "sort/runs.h"

/* This many values can be read at the head, however few it has. */
enum { MERGER_READABLE = VBYTE_SLACK / sizeof(Vertex) };

typedef struct {
    /* From 1 to SEGMENT_ARCS arcs, valid until the merger moves; the caller may trim it meanwhile.
     * At the end, and after a failure, it is from NO_VERTEX. */
    Stretch head;
    Status status;

    const RunSet *set;
    struct Cursor *cursors;
    size_t runs;

    /* A tree of matches between the runs' next keys. Node 0 holds the winner, and each other node the loser
     * of the match played there. The matches below node i are 2i and 2i + 1; run r enters as runs + r. */
    ArcKey *node_keys;
    uint32_t *node_runs;
    ArcKey runner_up; /* the least key outside the winning run */
    ArcKey last;      /* of the head */
    SegmentWorkspace *workspace;
} Merger;

/* What a merger takes from the budget, at most, and its inverse. */
size_t merger_bytes(size_t runs);
size_t merger_fan_in(size_t bytes);

/* Each of the groups must be a single run. The head is then the first stretch. */
Status merger_open(Arena *arena, const RunSet *set, const RunGroups *runs, Merger *merger);

void merger_advance(Merger *merger);

/* Moves on to the first stretch of v or a later vertex, without reading what lies between. */
void merger_skip_to(Merger *merger, Vertex v);

/* The index of the first value that is at least `bound`, or `count`. The values ascend. */
static inline size_t first_at_least(const Vertex *values, size_t count, Vertex bound) {
    size_t low = 0;
    for (; count > 1; count -= count / 2) low += values[low + count / 2 - 1] < bound ? count / 2 : 0;
    return low + (count == 1 && values[low] < bound);
}
