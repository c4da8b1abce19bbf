/* A tournament of runs. The winner gives up a whole stretch at a time, as far as the runner-up's next arc,
 * so where runs do not interleave the tournament is seldom replayed. */
#include "sort/merger.h"

#include "sort/ascending.h"

typedef struct RunCursor {
    uint32_t list, arc; /* the next arc, in the segment */
    ArcKey last;        /* of the segment */
    Segment segment;
    IndexReader index;
} RunCursor;

typedef struct SegmentLoader {
    uint8_t packed[PACKED_SEGMENT_CAPACITY];
    SegmentWorkspace workspace;
} SegmentLoader;

enum {
    PREFETCHED = VBYTE_SLACK / sizeof(Vertex), /* how far ahead, in a segment's arrays */
    FIXED_BYTES = sizeof(SegmentLoader) + 16 * KIB,
    /* With the run's border, in an array that grows by doubling. */
    RUN_BYTES = sizeof(RunCursor) + 2 * (sizeof(ArcKey) + sizeof(uint32_t)) + 3 * sizeof(uint64_t)
};

size_t merger_bytes(size_t runs) {
    return FIXED_BYTES + runs * RUN_BYTES;
}

size_t merger_fan_in(size_t bytes) {
    return bytes < FIXED_BYTES ? 0 : (bytes - FIXED_BYTES) / RUN_BYTES;
}

static Status load_segment(const Merger *merger, RunCursor *cursor, const SegmentEntry *entry) {
    const Scratch *data = &merger->set->data;
    SegmentLoader *loader = merger->loader;
    TRY(scratch_read_at(data, entry->offset, loader->packed, entry->size));
    if (!segment_unpack(loader->packed, entry->size, &loader->workspace, &cursor->segment))
        return FAIL(data->context, STATUS_RESOURCE, "a scratch file in %s is damaged",
                    data->context->tmp_dir);
    cursor->last = entry->last;
    return context_poll(data->context);
}

/* Moves to the first later segment that reaches v. Without one, the cursor's next key stays NO_KEY. */
static void next_segment(Merger *merger, RunCursor *cursor, Vertex v) {
    const SegmentEntry *entry = index_next(&cursor->index);
    while (entry && key_from(entry->last) < v) entry = index_next(&cursor->index);
    if (merger->status == STATUS_OK)
        merger->status = entry ? load_segment(merger, cursor, entry) : cursor->index.status;
    cursor->list = cursor->arc = 0;
    if (entry && merger->status == STATUS_OK) return;
    cursor->last = NO_KEY;
    cursor->segment.lists = cursor->segment.size = 1;
    cursor->segment.sources[0] = cursor->segment.targets[0] = NO_VERTEX;
}

static inline ArcKey next_key(Merger *merger, RunCursor *cursor) {
    if (cursor->arc == cursor->segment.size) next_segment(merger, cursor, 0);
    return arc_key(cursor->segment.sources[cursor->list], cursor->segment.targets[cursor->arc]);
}

static void skip_cursor(Merger *merger, RunCursor *cursor, Vertex v) {
    if (key_from(cursor->last) < v || cursor->arc == cursor->segment.size) next_segment(merger, cursor, v);
    const Segment *segment = &cursor->segment;
    if (segment->sources[cursor->list] >= v) return;
    cursor->list = (uint32_t)first_at_least(segment->sources, segment->lists, v);
    cursor->arc = segment->starts[cursor->list];
}

/* The runner-up has lost to the winner, so it lies on the winner's path. */
static inline void find_runner_up(Merger *merger) {
    ArcKey least = NO_KEY;
    for (size_t node = (merger->runs + merger->node_runs[0]) / 2; node > 0; node /= 2)
        least = MIN(least, merger->node_keys[node]);
    merger->runner_up = least;
}

/* Plays the old winner's matches again with its new key. A mask takes the place of an unpredictable branch.
 */
static inline void replay(Merger *merger, ArcKey key) {
    ArcKey *keys = merger->node_keys;
    uint32_t *runs = merger->node_runs, run = runs[0];
    for (size_t node = (merger->runs + run) / 2; node > 0; node /= 2) {
        const ArcKey other = keys[node], least = MIN(key, other);
        const uint32_t exchange = (runs[node] ^ run) & -(uint32_t)(other < key);
        keys[node] = other ^ key ^ least;
        runs[node] ^= exchange;
        key = least;
        run ^= exchange;
    }
    keys[0] = key;
    runs[0] = run;
    find_runner_up(merger);
}

static void copy_node(const Merger *merger, size_t target, size_t source) {
    merger->node_keys[target] = merger->node_keys[source];
    merger->node_runs[target] = merger->node_runs[source];
}

/* Every node first takes the winner below it, from the bottom up, and then the loser, from the top down. */
static void play_tournament(Merger *merger) {
    ArcKey *keys = merger->node_keys;
    uint32_t *runs = merger->node_runs;
    for (uint32_t run = 0; run < merger->runs; run++) {
        keys[merger->runs + run] = next_key(merger, &merger->cursors[run]);
        runs[merger->runs + run] = run;
    }
    for (size_t node = merger->runs - 1; node > 0; node--)
        copy_node(merger, node, 2 * node + (keys[2 * node + 1] < keys[2 * node]));
    copy_node(merger, 0, 1);
    for (size_t node = 1; node < merger->runs; node++)
        copy_node(merger, node, 2 * node + (runs[node] == runs[2 * node]));
    find_runner_up(merger);
}

/* Takes the winner's arcs up to the runner-up's, except a first one that another run has given already. */
static inline Stretch take_stretch(Merger *merger, RunCursor *cursor, ArcKey key) {
    const Vertex *targets = cursor->segment.targets, from = key_from(key);
    const uint32_t begin = cursor->arc + (key == merger->last);
    const uint32_t list_end = cursor->segment.starts[cursor->list + 1];
    uint32_t end = list_end;
    if (arc_key(from, targets[end - 1]) > merger->runner_up)
        for (end = cursor->arc + 1; targets[end] <= key_to(merger->runner_up);) end++;
    /* Hundreds of runs are more streams than the processor follows by itself. */
    __builtin_prefetch(targets + end + PREFETCHED);
    __builtin_prefetch(cursor->segment.starts + cursor->list + PREFETCHED);
    __builtin_prefetch(cursor->segment.sources + cursor->list + PREFETCHED);
    cursor->arc = end;
    cursor->list += end == list_end;
    merger->last = arc_key(from, targets[end - 1]);
    merger->followers = cursor->segment.has_streaks ? cursor->segment.followers + begin : NULL;
    return (Stretch){.from = from, .size = end - begin, .targets = targets + begin};
}

void merger_advance(Merger *merger) {
    do {
        ArcKey key = next_key(merger, &merger->cursors[merger->node_runs[0]]);
        if (key > merger->runner_up) {
            replay(merger, key);
            key = merger->node_keys[0];
        }
        if (key == NO_KEY || merger->status != STATUS_OK) {
            merger->head = (Stretch){.from = NO_VERTEX};
            return;
        }
        merger->head = take_stretch(merger, &merger->cursors[merger->node_runs[0]], key);
    } while (merger->head.size == 0);
}

void merger_skip_to(Merger *merger, Vertex v) {
    if (merger->head.from >= v) return;
    for (size_t run = 0; run < merger->runs; run++) skip_cursor(merger, &merger->cursors[run], v);
    play_tournament(merger);
    merger_advance(merger);
}

Status merger_open(Arena *arena, const RunSet *set, const RunGroups *runs, Merger *merger) {
    *merger = (Merger){.head = {.from = NO_VERTEX}, .set = set, .runs = runs->count, .last = NO_KEY};
    if (runs->count == 0) return STATUS_OK;
    merger->cursors = ARENA_ARRAY(arena, RunCursor, runs->count);
    merger->node_keys = ARENA_ARRAY(arena, ArcKey, 2 * runs->count);
    merger->node_runs = ARENA_ARRAY(arena, uint32_t, 2 * runs->count);
    merger->loader = ARENA_ARRAY(arena, SegmentLoader, 1);
    TRY(arena->status);
    for (size_t run = 0; run < runs->count; run++)
        index_start(&merger->cursors[run].index, set,
                    (IndexRange){runs->borders[run], runs->borders[run + 1]});
    play_tournament(merger);
    merger_advance(merger);
    return merger->status;
}
