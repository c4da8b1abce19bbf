/* Reads several runs as one ascending stream without repeats. Streaks must not overlap. */
#pragma once

#include "sort/runs.h"

typedef struct {
    /* As the head of a ListReader, but of at most SEGMENT_TARGETS, which may be streaks. */
    Stretch head;
    const uint8_t *followers; /* of the head's targets; NULL if it has no streaks */
    Status status;

    const RunSet *set;
    struct RunCursor *cursors;
    size_t runs;

    /* A tree of matches between the runs' next keys. Node 0 holds the winner, and each other node the loser
     * of the match played there. The matches below node i are 2i and 2i + 1; run r enters as runs + r. */
    ArcKey *node_keys;
    uint32_t *node_runs;
    ArcKey runner_up; /* the least key outside the winning run */
    ArcKey last;      /* of the head */
    struct SegmentLoader *loader;
} Merger;

/* What a merger takes from the budget, at most, and its inverse. */
size_t merger_bytes(size_t runs);
size_t merger_fan_in(size_t bytes);

/* Each of the groups must be a single run. The head is then the first stretch. */
Status merger_open(Arena *arena, const RunSet *set, const RunGroups *runs, Merger *merger);

void merger_advance(Merger *merger);

/* Moves on to the first stretch of v or a later vertex, without reading what lies between. */
void merger_skip_to(Merger *merger, Vertex v);
