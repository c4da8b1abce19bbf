#include "sort/transpose.h"

#include "sort/streaks.h"

#include <assert.h>

typedef struct {
    Chunk chunk;
    StreakFinder finder;
    RunWriter writer;
} Transposer;

enum { TRANSPOSER_BYTES = sizeof(Transposer) + 16 * KIB, BYTES_PER_STREAK = 2 * sizeof(ArcKey) };

size_t transpose_bytes(uint64_t streaks) {
    return TRANSPOSER_BYTES + BYTES_PER_STREAK * MAX(LEAST_CHUNK, MIN(streaks, MOST_CHUNK));
}

/* The sort is stable and the sources ascend, so sorting by target is enough. */
static Status write_run(Transposer *transposer, ListReader *lists, size_t capacity, RunSet *set) {
    StreakFinder *finder = &transposer->finder;
    Chunk *chunk = &transposer->chunk;
    streaks_start(finder, chunk, lists->head.from);
    for (; lists->head.from != NO_VERTEX && streaks_have_room(finder, lists->head, capacity);
         lists->advance(lists))
        streaks_add(finder, lists->head);
    TRY(lists->status);
    streaks_finish(finder);
    chunk_sort(chunk, chunk_varying_bits(chunk) & arc_key(NO_VERTEX, 0));
    run_start(&transposer->writer, set, run_set_reserve(set, chunk->count));
    const Vertex base = finder->base;
    for (const ArcKey *key = chunk->keys, *end = key + chunk->count; key < end; key++)
        run_add(&transposer->writer, key_from(*key), streak_first(key_to(*key), base),
                streak_followers(key_to(*key)));
    return run_finish(&transposer->writer);
}

Status transpose_lists(Context *context, ListReader *lists, size_t memory, RunSet *set) {
    assert(memory >= transpose_least_bytes());
    const size_t capacity = (memory - TRANSPOSER_BYTES) / BYTES_PER_STREAK;
    Arena arena = arena_open(context);
    Transposer *transposer = ARENA_ARRAY(&arena, Transposer, 1);
    ArcKey *space = ARENA_ARRAY(&arena, ArcKey, 2 * capacity);
    if (!transposer || !space) return arena_finish(&arena, arena.status);
    transposer->chunk.keys = space;
    transposer->chunk.spare = space + capacity;
    Status status = lists->status;
    while (status == STATUS_OK && lists->head.from != NO_VERTEX)
        status = write_run(transposer, lists, capacity, set);
    return arena_finish(&arena, status);
}
