/* A window takes from every run all that lies below a common limit, and sorts it in the cache. The limit is
 * the highest at which no run gives more than its quota. */
#include "sort/merger.h"

#include "sort/ascending.h"

#include <assert.h>
#include <stdlib.h>

enum {
    QUOTA = 128, /* with hundreds of runs, a window then just fits the second-level cache */
    OVERLAP_PAUSE = 15,
    WINDOW_SOURCES = (1 << (64 - ITEM_SOURCE_AT)) - 1,
    CURSOR_ARRAY = QUOTA + SEGMENT_ARRAY
};

/* The unread arcs of a run's latest segments. NO_KEY follows them. */
typedef struct RunCursor {
    uint32_t next, size;
    IndexReader index;
    Vertex sources[CURSOR_ARRAY], targets[CURSOR_ARRAY];
    uint8_t followers[CURSOR_ARRAY];
} RunCursor;

typedef struct SegmentLoader {
    uint8_t packed[PACKED_SEGMENT_CAPACITY];
    SegmentWorkspace workspace;
} SegmentLoader;

typedef struct {
    IndexRange positions;
    Vertex first_target;
} RunStart;

enum {
    FIXED_BYTES = sizeof(SegmentLoader) + 24 * KIB,
    /* With the run's border, in an array that grows by doubling. */
    RUN_BYTES = sizeof(RunCursor) + sizeof(RunStart) + (2 * QUOTA + 2 + 3) * sizeof(uint64_t)
};

size_t merger_bytes(size_t runs) {
    return FIXED_BYTES + runs * RUN_BYTES;
}

size_t merger_fan_in(size_t bytes) {
    return bytes < FIXED_BYTES ? 0 : (bytes - FIXED_BYTES) / RUN_BYTES;
}

static inline ArcKey key_at(const RunCursor *cursor, size_t place) {
    return arc_key(cursor->sources[place], cursor->targets[place]);
}

/* Puts the segment behind the unread arcs, which move to the front. */
static Status load_segment(const Merger *merger, RunCursor *cursor, const SegmentEntry *entry) {
    const uint32_t kept = cursor->size - cursor->next;
    memmove(cursor->sources, cursor->sources + cursor->next, kept * sizeof(Vertex));
    memmove(cursor->targets, cursor->targets + cursor->next, kept * sizeof(Vertex));
    memmove(cursor->followers, cursor->followers + cursor->next, kept);
    const Scratch *data = &merger->set->data;
    SegmentLoader *loader = merger->loader;
    TRY(scratch_read_at(data, entry->offset, loader->packed, entry->size));
    Segment segment = {cursor->sources + kept, cursor->targets + kept, cursor->followers + kept, 0};
    if (!segment_unpack(loader->packed, entry->size, &loader->workspace, &segment))
        return FAIL(data->context, STATUS_RESOURCE, "a scratch file in %s is damaged",
                    data->context->tmp_dir);
    cursor->next = 0;
    cursor->size = kept + segment.size;
    cursor->sources[cursor->size] = cursor->targets[cursor->size] = NO_VERTEX;
    return context_poll(data->context);
}

/* Loads the run's next segment that reaches v. False if there is none, and after a failure. */
static bool load_next(Merger *merger, RunCursor *cursor, Vertex v) {
    if (merger->status != STATUS_OK) return false;
    const SegmentEntry *entry = index_next(&cursor->index);
    while (entry && key_from(entry->last) < v) entry = index_next(&cursor->index);
    merger->status = entry ? load_segment(merger, cursor, entry) : cursor->index.status;
    return entry && merger->status == STATUS_OK;
}

/* Makes sure that the cursor holds more than a quota, or else all of the run that is wanted. */
static inline void look_ahead(Merger *merger, size_t run) {
    RunCursor *cursor = &merger->cursors[run];
    while (cursor->size - cursor->next <= QUOTA &&
           (cursor->next == cursor->size || key_at(cursor, cursor->size - 1) < merger->end))
        if (!load_next(merger, cursor, 0)) break;
    merger->next_keys[run] = key_at(cursor, cursor->next);
    merger->horizons[run] = key_at(cursor, MIN(cursor->next + QUOTA, cursor->size));
}

void merger_seek(Merger *merger, VertexRange sources) {
    merger->end = arc_key(sources.end, 0);
    for (size_t run = 0; run < merger->runs; run++) {
        RunCursor *cursor = &merger->cursors[run];
        do
            cursor->next += (uint32_t)first_at_least(cursor->sources + cursor->next,
                                                     cursor->size - cursor->next, sources.begin);
        while (cursor->next == cursor->size && load_next(merger, cursor, sources.begin));
        look_ahead(merger, run);
    }
}

/* Appends the run's arcs below the limit, and returns the union of their items' bits. */
static uint64_t take_arcs(Merger *merger, size_t run, ArcKey limit) {
    RunCursor *cursor = &merger->cursors[run];
    const ArcKey base = arc_key(merger->base, 0);
    uint64_t *out = merger->window.keys + merger->window.count, bits = 0;
    size_t next = cursor->next;
    for (ArcKey key; (key = key_at(cursor, next)) < limit; next++)
        bits |= *out++ = (key - base) << ITEM_TARGET_AT | cursor->followers[next];
    assert(next - cursor->next <= QUOTA);
    merger->window.count += (uint32_t)next - cursor->next;
    cursor->next = (uint32_t)next;
    look_ahead(merger, run);
    return bits;
}

/* Where the input came in order, each run's targets lie below the next run's, and sorting by source is
 * enough. */
static void sort_window(Merger *merger, uint64_t bits) {
    Chunk *window = &merger->window;
    if (merger->overlap > 0) {
        merger->overlap--;
    } else {
        chunk_sort(window, bits >> ITEM_SOURCE_AT << ITEM_SOURCE_AT);
        if (chunk_ascends(window)) return;
        merger->overlap = OVERLAP_PAUSE;
    }
    chunk_sort_unique(window);
}

bool merger_next(Merger *merger) {
    ArcKey least = NO_KEY, limit = merger->end;
    for (size_t run = 0; run < merger->runs; run++) {
        least = MIN(least, merger->next_keys[run]);
        limit = MIN(limit, merger->horizons[run]);
    }
    if (least >= limit || merger->status != STATUS_OK) return false;
    merger->base = key_from(least);
    if (key_from(limit) - merger->base >= WINDOW_SOURCES) limit = arc_key(merger->base + WINDOW_SOURCES, 0);
    merger->window.count = 0;
    uint64_t bits = 0;
    size_t givers = 0;
    for (size_t run = 0; run < merger->runs; run++) {
        if (merger->next_keys[run] >= limit) continue;
        bits |= take_arcs(merger, run, limit);
        givers++;
    }
    if (givers > 1) sort_window(merger, bits);
    merger->has_streaks = item_followers(bits) != 0;
    merger->window.keys[merger->window.count] = NO_ITEM;
    return merger->status == STATUS_OK;
}

static int compare_starts(const void *left, const void *right) {
    const RunStart *a = left, *b = right;
    return (a->first_target > b->first_target) - (a->first_target < b->first_target);
}

/* Threads add runs in any order, so they are put in the order of their targets. */
static Status start_cursors(const Merger *merger, const RunGroups *runs, RunStart *starts) {
    for (size_t run = 0; run < runs->count; run++) {
        IndexReader *index = &merger->cursors[run].index;
        starts[run].positions = (IndexRange){runs->borders[run], runs->borders[run + 1]};
        index_start(index, merger->set, starts[run].positions);
        const SegmentEntry *first = index_next(index);
        if (!first) return index->status;
        starts[run].first_target = key_to(first->first);
    }
    qsort(starts, runs->count, sizeof *starts, compare_starts);
    for (size_t run = 0; run < runs->count; run++) {
        RunCursor *cursor = &merger->cursors[run];
        index_start(&cursor->index, merger->set, starts[run].positions);
        cursor->sources[0] = cursor->targets[0] = NO_VERTEX;
    }
    return STATUS_OK;
}

Status merger_open(Arena *arena, const RunSet *set, const RunGroups *runs, Merger *merger) {
    const size_t items = runs->count * QUOTA + 1;
    *merger = (Merger){.set = set, .runs = runs->count};
    merger->cursors = ARENA_ARRAY(arena, RunCursor, runs->count);
    merger->loader = ARENA_ARRAY(arena, SegmentLoader, 1);
    RunStart *starts = ARENA_ARRAY(arena, RunStart, runs->count);
    uint64_t *words = ARENA_ARRAY(arena, uint64_t, 2 * (runs->count + items));
    TRY(arena->status);
    merger->next_keys = words;
    merger->horizons = words + runs->count;
    merger->window.keys = words + 2 * runs->count;
    merger->window.spare = merger->window.keys + items;
    return start_cursors(merger, runs, starts);
}
