#include "sort/runs.h"

Status run_set_open(Context *context, RunSet *set) {
    *set = (RunSet){0};
    TRY(scratch_open(context, &set->data));
    return scratch_open(context, &set->index);
}

void run_set_close(RunSet *set) {
    scratch_close(&set->data);
    scratch_close(&set->index);
}

void index_start(IndexReader *reader, const RunSet *set, IndexRange range) {
    reader->set = set;
    reader->unread = range;
    reader->status = STATUS_OK;
    reader->next = reader->loaded = 0;
}

static bool load_entries(IndexReader *reader) {
    IndexRange *unread = &reader->unread;
    if (unread->begin == unread->end || reader->status != STATUS_OK) return false;
    const unsigned count = (unsigned)MIN(COUNT_OF(reader->entries), unread->end - unread->begin);
    reader->status = scratch_read_at(&reader->set->index, unread->begin * sizeof(SegmentEntry),
                                     reader->entries, count * sizeof(SegmentEntry));
    if (reader->status != STATUS_OK) return false;
    unread->begin += count;
    reader->next = 0;
    reader->loaded = count;
    return true;
}

const SegmentEntry *index_next(IndexReader *reader) {
    while (reader->next < reader->loaded || load_entries(reader)) {
        const SegmentEntry *entry = &reader->entries[reader->next++];
        if (entry->arcs > 0) return entry;
    }
    return NULL;
}

Status run_set_group(Arena *arena, const RunSet *set, IndexRange range, size_t runs_per_group,
                     RunGroups *groups) {
    size_t capacity = 16;
    *groups = (RunGroups){.borders = ARENA_ARRAY(arena, uint64_t, capacity)};
    IndexReader reader;
    index_start(&reader, set, range);
    ArcKey previous = NO_KEY;
    for (const SegmentEntry *entry; groups->borders && (entry = index_next(&reader));
         previous = entry->last) {
        if (entry->first > previous || groups->runs++ % runs_per_group != 0) continue;
        groups->borders[groups->count++] = reader.unread.begin - reader.loaded + reader.next - 1;
        if (groups->count < capacity) continue;
        capacity *= 2;
        groups->borders = arena_resize(arena, groups->borders, capacity, sizeof(uint64_t));
    }
    if (!groups->borders) return arena->status;
    groups->borders[groups->count] = range.end;
    return reader.status;
}

void run_start(RunWriter *writer, RunSet *set, uint64_t position) {
    writer->set = set;
    writer->position = position;
    writer->status = STATUS_OK;
    writer->waiting_bytes = writer->waiting_entries = 0;
    writer->size = 0;
}

static Status write_waiting(RunWriter *writer) {
    const size_t count = writer->waiting_entries;
    if (count == 0) return STATUS_OK;
    uint64_t offset = 0;
    TRY(scratch_append(&writer->set->data, writer->bytes, writer->waiting_bytes, &offset));
    ArcCount arcs = 0;
    for (size_t i = 0; i < count; i++) {
        writer->entries[i].offset += offset;
        arcs += writer->entries[i].arcs;
    }
    writer->set->arcs += arcs;
    TRY(scratch_write_at(&writer->set->index, writer->position * sizeof(SegmentEntry), writer->entries,
                         count * sizeof(SegmentEntry)));
    writer->position += count;
    writer->waiting_bytes = writer->waiting_entries = 0;
    return STATUS_OK;
}

void run_end_segment(RunWriter *writer) {
    const size_t size = writer->size;
    writer->size = 0;
    if (size == 0 || writer->status != STATUS_OK) return;
    SegmentEntry *entry = &writer->entries[writer->waiting_entries++];
    *entry = (SegmentEntry){.first = arc_key(writer->sources[0], writer->targets[0]),
                            .last = arc_key(writer->sources[size - 1], writer->targets[size - 1]),
                            .offset = writer->waiting_bytes};
    const Segment segment = {writer->sources, writer->targets, writer->followers, (uint32_t)size};
    entry->size =
        (uint32_t)segment_pack(segment, &writer->workspace, writer->bytes + entry->offset, &entry->arcs);
    writer->waiting_bytes += entry->size;
    if (writer->waiting_entries == RUN_WRITER_ENTRIES ||
        writer->waiting_bytes + PACKED_SEGMENT_CAPACITY > RUN_WRITER_BYTES)
        writer->status = write_waiting(writer);
}

Status run_finish(RunWriter *writer) {
    run_end_segment(writer);
    TRY(writer->status);
    return write_waiting(writer);
}
