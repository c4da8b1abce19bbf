/* Sorted runs of arcs in scratch. Nothing about them stays in memory, and any number share two files. */
#pragma once

#include "base/file.h"
#include "sort/lists.h"
#include "sort/segment.h"

/* A run is a stretch of the index whose keys ascend, so runs that happen to follow on are one run. */
typedef struct {
    Scratch data;  /* packed segments, in any order */
    Scratch index; /* an array of SegmentEntry, with unwritten gaps that read as zeros */
    atomic_uint_least64_t reserved, arcs; /* positions in the index, and arcs written */
} RunSet;

typedef struct {
    ArcKey first, last;
    uint64_t offset;
    uint32_t size, arcs;
} SegmentEntry;

/* Positions in an index. */
typedef struct {
    uint64_t begin, end;
} IndexRange;

/* Close the set even if opening fails. */
Status run_set_open(Context *context, RunSet *set);
void run_set_close(RunSet *set);

static inline IndexRange run_set_all(const RunSet *set) {
    return (IndexRange){0, set->index.size / sizeof(SegmentEntry)};
}

/* Sets index positions aside for a run of this many arcs or streaks, and returns the first. */
static inline uint64_t run_set_reserve(RunSet *set, size_t count) {
    return atomic_fetch_add(&set->reserved, (count + SEGMENT_ARCS - 1) / SEGMENT_ARCS);
}

typedef struct {
    const RunSet *set;
    IndexRange unread;
    Status status;
    unsigned next, loaded;
    SegmentEntry entries[64];
} IndexReader;

void index_start(IndexReader *reader, const RunSet *set, IndexRange range);

/* Valid until the next call. NULL at the end, and after a failure. */
const SegmentEntry *index_next(IndexReader *reader);

/* Consecutive runs in groups: group i takes the index from borders[i] to borders[i + 1]. */
typedef struct {
    uint64_t *borders;
    size_t count, runs;
} RunGroups;

Status run_set_group(Arena *arena, const RunSet *set, IndexRange range, size_t runs_per_group,
                     RunGroups *groups);

enum { RUN_WRITER_BYTES = 192 * 1024, RUN_WRITER_ENTRIES = 512 };

/* Writes one run at a time. Writers on several threads may share a set. */
typedef struct {
    RunSet *set;
    uint64_t position; /* where the waiting entries go */
    Status status;
    size_t waiting_bytes, waiting_entries;
    size_t size; /* of the segment that is being filled */
    Vertex sources[SEGMENT_ARRAY], targets[SEGMENT_ARRAY];
    uint8_t followers[SEGMENT_ARRAY];
    SegmentWorkspace workspace;
    SegmentEntry entries[RUN_WRITER_ENTRIES];
    uint8_t bytes[RUN_WRITER_BYTES];
} RunWriter;

/* The run takes the index positions from `position` on. */
void run_start(RunWriter *writer, RunSet *set, uint64_t position);

void run_end_segment(RunWriter *writer);

/* Arcs and their followers must ascend. A failure shows in `status`, and in the end. */
static inline void run_add(RunWriter *writer, Vertex from, Vertex to, uint8_t followers) {
    const size_t place = writer->size++;
    writer->sources[place] = from;
    writer->targets[place] = to;
    writer->followers[place] = followers;
    if (place + 1 == SEGMENT_ARCS) run_end_segment(writer);
}

Status run_finish(RunWriter *writer);
