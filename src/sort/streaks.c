#include "sort/streaks.h"

/* Comparing pays if one arc in SAVING_PER_MATCH continues a streak. Where it has not, it is tried again only
 * after a pause. The others count arcs. */
enum { SAVING_PER_MATCH = 4, FIRST_CREDIT = 1 << 12, MOST_CREDIT = 1 << 16, PAUSE = 1 << 17 };

void streaks_start(StreakFinder *finder, Chunk *chunk, Vertex base) {
    finder->chunk = chunk;
    finder->base = base;
    finder->open = (Stretch){.from = base};
    finder->firsts = finder->buffers[0];
    finder->credit = FIRST_CREDIT;
    chunk->count = 0;
}

static inline Arc make_streak(Vertex first, Vertex last, Vertex target) {
    return (Arc){first << STREAK_LENGTH_BITS | (last - first), target};
}

void streaks_finish(StreakFinder *finder) {
    const Stretch open = finder->open;
    const Vertex last = open.from - finder->base;
    Arc *out = finder->chunk->arcs + finder->chunk->count;
    for (size_t i = 0; i < open.size; i++) out[i] = make_streak(finder->firsts[i], last, open.targets[i]);
    finder->chunk->count += open.size;
    finder->open.size = 0;
}

/* Ends the open streaks that `list` lacks, and starts those that it brings. Returns how many go on. */
static size_t extend(StreakFinder *finder, Stretch list) {
    const Stretch open = finder->open;
    const Vertex *firsts = finder->firsts, source = list.from - finder->base;
    Vertex *next_firsts = finder->buffers[firsts == finder->buffers[0]];
    Arc *const first_out = finder->chunk->arcs + finder->chunk->count, *out = first_out;
    size_t old = 0, fresh = 0;
    while (old < open.size && fresh < list.size) {
        if (open.targets[old] == list.targets[fresh]) {
            next_firsts[fresh++] = firsts[old++];
        } else if (open.targets[old] < list.targets[fresh]) {
            *out++ = make_streak(firsts[old], source - 1, open.targets[old]);
            old++;
        } else {
            next_firsts[fresh++] = source;
        }
    }
    for (; old < open.size; old++) *out++ = make_streak(firsts[old], source - 1, open.targets[old]);
    for (; fresh < list.size; fresh++) next_firsts[fresh] = source;
    const size_t ended = (size_t)(out - first_out);
    finder->chunk->count += (uint32_t)ended;
    finder->open = list;
    finder->firsts = next_firsts;
    return open.size - ended;
}

static void add_single_arcs(StreakFinder *finder, Stretch list) {
    const Vertex source = list.from - finder->base;
    Arc *out = finder->chunk->arcs + finder->chunk->count;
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
    if (list.from != finder->open.from + 1 || list.from % LONGEST_STREAK == 0) streaks_finish(finder);
    const int64_t saved = SAVING_PER_MATCH * (int64_t)extend(finder, list) - list.size;
    finder->credit = MIN(finder->credit + saved, MOST_CREDIT);
    if (finder->credit >= 0) return;
    streaks_finish(finder);
    finder->credit = -PAUSE;
}
