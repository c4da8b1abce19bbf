/* Finds streaks: arcs to one target from consecutive sources. In a web graph a page has much the same links
 * as the one before it, so there are far fewer streaks to sort than arcs. */
#pragma once

#include "sort/arcs.h"

/* A streak is stored as an Arc. Its source field holds the first source, counted from a base, above the
 * length less one. */
enum { STREAK_LENGTH_BITS = 8, LONGEST_STREAK = 1 << STREAK_LENGTH_BITS, STREAK_SOURCES = 1 << 24 };

static inline Vertex streak_first(Vertex code, Vertex base) {
    return base + (code >> STREAK_LENGTH_BITS);
}

static inline uint32_t streak_length(Vertex code) {
    return code % LONGEST_STREAK + 1;
}

enum { LONGEST_STREAK_LIST = 4096 };

typedef struct {
    Chunk *chunk;
    Vertex base;
    Stretch open;   /* the latest list: each of its targets has a streak that may go on */
    Vertex *firsts; /* where those streaks began, counted from the base */
    int64_t credit; /* what comparing lists has saved lately, in arcs; while negative, none are compared */
    Vertex buffers[2][LONGEST_STREAK_LIST];
} StreakFinder;

/* Empties the chunk, where the streaks will go. Each target's streaks will be in ascending order. */
void streaks_start(StreakFinder *finder, Chunk *chunk, Vertex base);

/* The most that the chunk will hold if the finder is finished now. */
static inline size_t streaks_bound(const StreakFinder *finder) {
    return (size_t)finder->chunk->count + finder->open.size;
}

/* Lists come in ascending order, from less than STREAK_SOURCES above the base. Each must stay valid until
 * the next call, and have at most LONGEST_STREAK_LIST targets. */
void streaks_add(StreakFinder *finder, Stretch list);

void streaks_finish(StreakFinder *finder);
