/* Finds streaks: arcs to one target from consecutive sources. In a web graph a page has much the same links
 * as the one before it, so there are far fewer streaks to sort than arcs. */
#pragma once

#include "sort/arcs.h"
#include "sort/ascending.h"
#include "sort/lists.h"
#include "sort/radix.h"

/* A streak is stored as the key of an arc from its target to a code. That holds the first source, counted
 * from a base, above the number of sources that follow. */
enum { STREAK_LENGTH_BITS = 8, LONGEST_STREAK = 1 << STREAK_LENGTH_BITS, STREAK_SOURCES = 1 << 24 };

static inline Vertex streak_first(Vertex code, Vertex base) {
    return base + (code >> STREAK_LENGTH_BITS);
}

static inline uint8_t streak_followers(Vertex code) {
    return (uint8_t)code;
}

/* A list, each of whose targets has a streak that may go on. NO_VERTEX follows the targets. */
typedef struct {
    Vertex targets[LONGEST_STRETCH + VERTEX_STEP];
    Vertex firsts[LONGEST_STRETCH + VERTEX_STEP]; /* where the streaks began, counted from the base */
} OpenStreaks;

typedef struct {
    Chunk *chunk;
    Vertex base;
    Vertex source; /* of the latest list, counted from the base */
    uint32_t open_count;
    OpenStreaks *open;
    int64_t credit; /* what comparing lists has saved lately, in arcs; while negative, none are compared */
    OpenStreaks buffers[2];
} StreakFinder;

/* Empties the chunk, where the streaks will go. Each target's streaks will be in ascending order. */
void streaks_start(StreakFinder *finder, Chunk *chunk, Vertex base);

/* Whether the list can be added, if the chunk holds `capacity` streaks. */
static inline bool streaks_have_room(const StreakFinder *finder, Stretch list, size_t capacity) {
    return list.from - finder->base < STREAK_SOURCES &&
           (size_t)finder->chunk->count + finder->open_count + list.size <= capacity;
}

/* The list is the head of a ListReader. */
void streaks_add(StreakFinder *finder, Stretch list);

void streaks_finish(StreakFinder *finder);
