/* A tournament of runs. The winner gives up a whole stretch at a time, as far as the runner-up's next arc,
 * so where runs do not interleave the tournament is seldom replayed. */
#include "sort/merger.h"

typedef struct Cursor {
    uint32_t list, arc; /* the next arc, in the segment */
    ArcKey last;        /* of the segment */
    uint64_t buffer_begin, buffer_end;
    Segment segment;
    IndexReader index;
    uint8_t buffer[PACKED_SEGMENT_CAPACITY]; /* segments are mostly far smaller, and follow each other */
} Cursor;

/* Node 0 of the tree holds the winner, and each other node the loser of the match played there. The matches
 * below node i are at 2i and 2i + 1, and run r enters as node runs + r. */
typedef struct Contender {
    ArcKey key;
    size_t run;
} Contender;

enum {
    FIXED_BYTES = sizeof(SegmentWorkspace) + 16 * KIB,
    /* With the run's border, in an array that grows by doubling. */
    RUN_BYTES = sizeof(Cursor) + 2 * sizeof(Contender) + 3 * sizeof(uint64_t)
};

size_t merger_bytes(size_t runs) {
    return FIXED_BYTES + runs * RUN_BYTES;
}

size_t merger_fan_in(size_t bytes) {
    return bytes < FIXED_BYTES ? 0 : (bytes - FIXED_BYTES) / RUN_BYTES;
}

static Status load_segment(const Merger *merger, Cursor *cursor, const SegmentEntry *entry) {
    const Scratch *data = &merger->set->data;
    if (entry->offset < cursor->buffer_begin || entry->offset + entry->size > cursor->buffer_end) {
        const size_t size = MIN(sizeof cursor->buffer, data->size - entry->offset);
        TRY(scratch_read_at(data, entry->offset, cursor->buffer, size));
        cursor->buffer_begin = entry->offset;
        cursor->buffer_end = entry->offset + size;
    }
    if (!segment_unpack(cursor->buffer + (entry->offset - cursor->buffer_begin), entry->size,
                        merger->workspace, &cursor->segment))
        return FAIL(data->context, STATUS_RESOURCE, "a scratch file in %s is damaged",
                    data->context->tmp_dir);
    cursor->last = entry->last;
    return context_poll(data->context);
}

/* Moves to the first later segment that reaches v. Without one, the cursor's next key stays NO_KEY. */
static void next_segment(Merger *merger, Cursor *cursor, Vertex v) {
    const SegmentEntry *entry = index_next(&cursor->index);
    while (entry && key_from(entry->last) < v) entry = index_next(&cursor->index);
    if (merger->status == STATUS_OK)
        merger->status = entry ? load_segment(merger, cursor, entry) : cursor->index.status;
    cursor->list = cursor->arc = 0;
    if (entry && merger->status == STATUS_OK) return;
    cursor->last = NO_KEY;
    cursor->segment.lists = cursor->segment.arcs = 1;
    cursor->segment.sources[0] = cursor->segment.targets[0] = NO_VERTEX;
}

static inline ArcKey next_key(Merger *merger, Cursor *cursor) {
    if (cursor->arc == cursor->segment.arcs) next_segment(merger, cursor, 0);
    return arc_key(cursor->segment.sources[cursor->list], cursor->segment.targets[cursor->arc]);
}

static void skip_cursor(Merger *merger, Cursor *cursor, Vertex v) {
    if (key_from(cursor->last) < v || cursor->arc == cursor->segment.arcs) next_segment(merger, cursor, v);
    const Segment *segment = &cursor->segment;
    if (segment->sources[cursor->list] >= v) return;
    cursor->list = (uint32_t)first_at_least(segment->sources, segment->lists, v);
    cursor->arc = segment->starts[cursor->list];
}

/* The runner-up has lost to the winner, so it lies on the winner's path. */
static inline void find_runner_up(Merger *merger) {
    ArcKey least = NO_KEY;
    for (size_t node = (merger->runs + merger->tree[0].run) / 2; node > 0; node /= 2)
        least = MIN(least, merger->tree[node].key);
    merger->runner_up = least;
}

/* Plays the old winner's matches again with its new key. Masks take the place of unpredictable branches. */
static inline void replay(Merger *merger, ArcKey key) {
    Contender *tree = merger->tree;
    size_t run = tree[0].run;
    for (size_t node = (merger->runs + run) / 2; node > 0; node /= 2) {
        const Contender other = tree[node];
        const uint64_t other_wins = -(uint64_t)(other.key < key);
        const uint64_t key_change = (other.key ^ key) & other_wins,
                       run_change = (other.run ^ run) & other_wins;
        tree[node] = (Contender){other.key ^ key_change, other.run ^ run_change};
        key ^= key_change;
        run ^= run_change;
    }
    tree[0] = (Contender){key, run};
    find_runner_up(merger);
}

/* Every node first takes the winner below it, from the bottom up, and then the loser, from the top down. */
static void play_tournament(Merger *merger) {
    Contender *tree = merger->tree;
    const size_t runs = merger->runs;
    for (size_t run = 0; run < runs; run++)
        tree[runs + run] = (Contender){next_key(merger, &merger->cursors[run]), run};
    for (size_t node = runs - 1; node > 0; node--)
        tree[node] = tree[2 * node + (tree[2 * node + 1].key < tree[2 * node].key)];
    tree[0] = tree[1];
    for (size_t node = 1; node < runs; node++)
        tree[node] = tree[2 * node + (tree[node].run == tree[2 * node].run)];
    find_runner_up(merger);
}

/* Takes the winner's arcs up to the runner-up's, except a first one that another run has given already. */
static inline Stretch take_stretch(Merger *merger, Cursor *cursor, ArcKey key) {
    const Vertex *targets = cursor->segment.targets, from = key_from(key);
    const uint32_t begin = cursor->arc + (key == merger->last);
    const uint32_t list_end = cursor->segment.starts[cursor->list + 1];
    uint32_t end = list_end;
    if (arc_key(from, targets[end - 1]) > merger->runner_up)
        for (end = cursor->arc + 1; targets[end] <= key_to(merger->runner_up);) end++;
    cursor->arc = end;
    cursor->list += end == list_end;
    merger->last = arc_key(from, targets[end - 1]);
    return (Stretch){.from = from, .size = end - begin, .targets = targets + begin};
}

void merger_advance(Merger *merger) {
    do {
        ArcKey key = next_key(merger, &merger->cursors[merger->tree[0].run]);
        if (key > merger->runner_up) {
            replay(merger, key);
            key = merger->tree[0].key;
        }
        if (key == NO_KEY || merger->status != STATUS_OK) {
            merger->head = (Stretch){.from = NO_VERTEX};
            return;
        }
        merger->head = take_stretch(merger, &merger->cursors[merger->tree[0].run], key);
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
    merger->cursors = ARENA_ARRAY(arena, Cursor, runs->count);
    merger->tree = ARENA_ARRAY(arena, Contender, 2 * runs->count);
    merger->workspace = ARENA_ARRAY(arena, SegmentWorkspace, 1);
    TRY(arena->status);
    for (size_t run = 0; run < runs->count; run++)
        index_start(&merger->cursors[run].index, set,
                    (IndexRange){runs->borders[run], runs->borders[run + 1]});
    play_tournament(merger);
    merger_advance(merger);
    return merger->status;
}
