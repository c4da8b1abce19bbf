#include "sort/run_source.h"

#include "sort/ascending.h"
#include "sort/compact.h"
#include "sort/merger.h"
#include "sort/plan.h"
#include "sort/streaks.h"

/* A segment's cost is its packed size, which is rarely less than what its arcs take in a store, plus a
 * little for each arc, since arcs that compress to nothing still take time. */
enum { ARCS_PER_COST = 8, LEAST_RUNS = 2 };

typedef struct {
    ListReader lists;
    Merger merger;
    const uint64_t *item; /* the next in the merger's window */
    Vertex targets[LONGEST_STRETCH + VERTEX_STEP];
} RunReader;

static const uint64_t EMPTY_WINDOW[] = {NO_ITEM};

static void advance(ListReader *lists) {
    RunReader *reader = (RunReader *)lists;
    Merger *merger = &reader->merger;
    if (*reader->item == NO_ITEM) reader->item = merger_next(merger) ? merger->window.keys : EMPTY_WINDOW;
    const uint64_t *item = reader->item;
    if (*item == NO_ITEM) {
        lists->status = merger->status;
        lists->head.from = NO_VERTEX;
        return;
    }
    const Vertex source = item_source(*item), *const full =
                                                  reader->targets + LONGEST_STRETCH - LONGEST_STREAK;
    Vertex *out = reader->targets;
    if (merger->has_streaks) {
        for (; item_source(*item) == source && out <= full; item++) {
            const size_t length = item_followers(*item) + 1U;
            count_from(item_target(*item), length, out);
            out += length;
        }
    } else {
        while (item_source(*item) == source && out <= full) *out++ = item_target(*item++);
    }
    reader->item = item;
    lists->head = (Stretch){merger->base + source, (uint32_t)(out - reader->targets), reader->targets};
}

static void seek(ListReader *lists, VertexRange range) {
    RunReader *reader = (RunReader *)lists;
    merger_seek(&reader->merger, range);
    reader->item = EMPTY_WINDOW;
    advance(lists);
}

static Status open_reader(const ListSource *source, Arena *arena, ListReader **lists) {
    const RunSet *set = ((const RunSource *)source)->set;
    RunReader *reader = ARENA_ARRAY(arena, RunReader, 1);
    if (!reader) return arena->status;
    reader->lists = (ListReader){.advance = advance, .seek = seek};
    *lists = &reader->lists;
    RunGroups runs;
    TRY(run_set_group(arena, set, run_set_all(set), 1, &runs));
    return merger_open(arena, set, &runs, &reader->merger);
}

static Status add_costs(const ListSource *source, CostHistogram *histogram) {
    const RunSet *set = ((const RunSource *)source)->set;
    IndexReader index;
    index_start(&index, set, run_set_all(set));
    for (const SegmentEntry *entry; (entry = index_next(&index));)
        cost_add(histogram, (VertexRange){key_from(entry->first), key_from(entry->last) + 1},
                 entry->size + entry->arcs / ARCS_PER_COST);
    return index.status;
}

static size_t reader_bytes(size_t runs) {
    return sizeof(RunReader) + KIB + merger_bytes(runs);
}

size_t run_source_least_bytes(void) {
    return reader_bytes(LEAST_RUNS);
}

static Status shrink(ListSource *source, size_t wanted, size_t memory) {
    RunSource *runs = (RunSource *)source;
    const size_t fan_in = merger_fan_in(wanted - reader_bytes(0) + merger_bytes(0));
    TRY(run_set_compact(runs->set->data.context, runs->set, memory, fan_in, &runs->runs));
    source->reader_bytes = reader_bytes(MAX(LEAST_RUNS, runs->runs));
    return STATUS_OK;
}

Status run_source_open(RunSet *set, RunSource *source) {
    Arena arena = arena_open(set->data.context);
    RunGroups all;
    TRY(arena_finish(&arena, run_set_group(&arena, set, run_set_all(set), SIZE_MAX, &all)));
    *source = (RunSource){.source = {.reader_bytes = reader_bytes(MAX(LEAST_RUNS, all.runs)),
                                     .least_reader_bytes = run_source_least_bytes(),
                                     .cost = set->data.size + set->arcs / ARCS_PER_COST,
                                     .add_costs = add_costs,
                                     .shrink = shrink,
                                     .open = open_reader},
                          .set = set,
                          .runs = all.runs};
    return STATUS_OK;
}
