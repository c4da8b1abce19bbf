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
    Vertex targets[LONGEST_STRETCH + VERTEX_STEP];
} RunReader;

_Static_assert((size_t)LONGEST_STREAK <= SEGMENT_TARGETS, "a streak fits wherever a merger's head does");

/* Spells out the head's streaks, until they pass `full`. */
static Vertex *expand_streaks(Merger *merger, Vertex *out, const Vertex *full) {
    const Stretch head = merger->head;
    const uint8_t *followers = merger->followers;
    uint32_t done = 0;
    for (; done < head.size && out <= full; done++) {
        const size_t length = followers[done] + 1U;
        count_from(head.targets[done], length, out);
        out += length;
    }
    merger->head = (Stretch){head.from, head.size - done, head.targets + done};
    merger->followers += done;
    return out;
}

/* Joins what the runs have of the next list. */
static void advance(ListReader *lists) {
    RunReader *reader = (RunReader *)lists;
    Merger *merger = &reader->merger;
    const Vertex from = merger->head.from, *const full = reader->targets + LONGEST_STRETCH - SEGMENT_TARGETS;
    Vertex *out = reader->targets;
    while (from != NO_VERTEX && merger->head.from == from && out <= full) {
        if (merger->followers) {
            out = expand_streaks(merger, out, full);
            if (merger->head.size > 0) break;
        } else {
            copy_vertices(merger->head.targets, merger->head.size, out);
            out += merger->head.size;
        }
        merger_advance(merger);
    }
    lists->status = merger->status;
    lists->head = (Stretch){.from = lists->status == STATUS_OK ? from : NO_VERTEX,
                            .size = (uint32_t)(out - reader->targets),
                            .targets = reader->targets};
}

static void skip_to(ListReader *lists, Vertex v) {
    merger_skip_to(&((RunReader *)lists)->merger, v);
    advance(lists);
}

static Status open_reader(const ListSource *source, Arena *arena, ListReader **lists) {
    const RunSet *set = ((const RunSource *)source)->set;
    RunReader *reader = ARENA_ARRAY(arena, RunReader, 1);
    if (!reader) return arena->status;
    reader->lists = (ListReader){.advance = advance, .skip_to = skip_to};
    *lists = &reader->lists;
    RunGroups runs;
    TRY(run_set_group(arena, set, run_set_all(set), 1, &runs));
    TRY(merger_open(arena, set, &runs, &reader->merger));
    advance(*lists);
    return reader->lists.status;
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
