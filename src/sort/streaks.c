#include "sort/streaks.h"

/* Comparing pays if one arc in SAVING_PER_MATCH continues a streak. Where it has not, it is tried again only
 * after a pause. The others count arcs. */
enum { SAVING_PER_MATCH = 4, FIRST_CREDIT = 1 << 12, MOST_CREDIT = 1 << 16, PAUSE = 1 << 17 };

void streaks_start(StreakFinder *finder, Chunk *chunk, Vertex base) {
    finder->chunk = chunk;
    finder->base = base;
    finder->source = finder->open_count = 0;
    finder->open = &finder->buffers[0];
    finder->open->targets[0] = NO_VERTEX;
    finder->credit = FIRST_CREDIT;
    chunk->count = 0;
}

static inline ArcKey make_streak(Vertex first, Vertex last, Vertex target) {
    return arc_key(target, first << STREAK_LENGTH_BITS | (last - first));
}

/* Ends the open streaks from this one on. */
static void end_streaks(StreakFinder *finder, size_t begin) {
    const OpenStreaks *open = finder->open;
    const Vertex last = finder->source;
    ArcKey *out = finder->chunk->keys + finder->chunk->count;
    for (size_t i = begin, end = finder->open_count; i < end; i++)
        *out++ = make_streak(open->firsts[i], last, open->targets[i]);
    finder->chunk->count = (uint32_t)(out - finder->chunk->keys);
}

void streaks_finish(StreakFinder *finder) {
    end_streaks(finder, 0);
    finder->open_count = 0;
    finder->open->targets[0] = NO_VERTEX;
}

/* Ends the open streaks that `list` lacks, and starts those that it brings. Returns how many go on. */
static size_t extend(StreakFinder *finder, Stretch list) {
    const OpenStreaks *open = finder->open;
    OpenStreaks *next = &finder->buffers[open == &finder->buffers[0]];
    const Vertex source = list.from - finder->base;
    const uint32_t count_before = finder->chunk->count;
    ArcKey *out = finder->chunk->keys + count_before;
    size_t old = 0;
    for (size_t fresh = 0; fresh < list.size;) {
        if (open->targets[old] == list.targets[fresh]) {
            const size_t shared = step_equal(open->targets + old, list.targets + fresh);
            const size_t step = MIN(shared, list.size - fresh);
            copy_step(open->firsts + old, next->firsts + fresh);
            old += step;
            fresh += step;
        } else if (open->targets[old] < list.targets[fresh]) {
            *out++ = make_streak(open->firsts[old], source - 1, open->targets[old]);
            old++;
        } else {
            next->firsts[fresh++] = source;
        }
    }
    finder->chunk->count = (uint32_t)(out - finder->chunk->keys);
    end_streaks(finder, old);
    const size_t going_on = finder->open_count - (finder->chunk->count - count_before);
    copy_vertices(list.targets, list.size, next->targets);
    next->targets[list.size] = NO_VERTEX;
    finder->open = next;
    finder->open_count = list.size;
    finder->source = source;
    return going_on;
}

static void add_single_arcs(StreakFinder *finder, Stretch list) {
    const Vertex source = list.from - finder->base;
    ArcKey *out = finder->chunk->keys + finder->chunk->count;
    for (size_t i = 0; i < list.size; i++) out[i] = make_streak(source, source, list.targets[i]);
    finder->chunk->count += list.size;
}

void streaks_add(StreakFinder *finder, Stretch list) {
    if (finder->credit < 0) {
        add_single_arcs(finder, list);
        finder->credit += list.size;
        if (finder->credit >= 0) finder->credit = FIRST_CREDIT;
        return;
    }
    if (list.from - finder->base != finder->source + 1 || list.from % LONGEST_STREAK == 0)
        streaks_finish(finder);
    const int64_t saved = SAVING_PER_MATCH * (int64_t)extend(finder, list) - list.size;
    finder->credit = MIN(finder->credit + saved, MOST_CREDIT);
    if (finder->credit >= 0) return;
    streaks_finish(finder);
    finder->credit = -PAUSE;
}
