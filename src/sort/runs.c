#include "sort/runs.h"

#include "sort/streaks.h"

#include <assert.h>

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
    writer->last = NO_KEY;
    writer->waiting_bytes = writer->waiting_entries = 0;
    writer->segment.lists = writer->segment.size = 0;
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

/* Leaves the segment's followers zero. */
static Status end_segment(RunWriter *writer) {
    Segment *segment = &writer->segment;
    segment->starts[segment->lists] = segment->size;
    uint32_t arcs = segment->size;
    for (size_t i = 0; i < SEGMENT_TARGETS; i++) arcs += segment->followers[i];
    segment->has_streaks = arcs > segment->size;
    const size_t size = segment_pack(segment, &writer->workspace, writer->bytes + writer->waiting_bytes);
    writer->entries[writer->waiting_entries++] = (SegmentEntry){
        .first = arc_key(segment->sources[0], segment->targets[0]),
        .last = arc_key(segment->sources[segment->lists - 1], segment->targets[segment->size - 1]),
        .offset = writer->waiting_bytes,
        .size = (uint32_t)size,
        .arcs = arcs};
    writer->waiting_bytes += size;
    segment->lists = segment->size = 0;
    if (segment->has_streaks) memset(segment->followers, 0, sizeof segment->followers);
    const bool is_full = writer->waiting_entries == RUN_WRITER_ENTRIES ||
                         writer->waiting_bytes + PACKED_SEGMENT_CAPACITY > RUN_WRITER_BYTES;
    return is_full ? write_waiting(writer) : STATUS_OK;
}

/* A list is begun for every arc, and counted only if it is new: where lists are short, a branch would be a
 * guess. */
static void fill_segment(RunWriter *writer, const Arc *arcs, size_t count) {
    Segment *segment = &writer->segment;
    size_t lists = segment->lists, size = segment->size;
    Vertex source = lists > 0 ? segment->sources[lists - 1] : NO_VERTEX;
    ArcKey last = writer->last;
    for (size_t i = 0; i < count; i++) {
        const Arc arc = arcs[i];
        const ArcKey key = arc_key(arc.from, arc.to);
        if (key == last) continue;
        segment->sources[lists] = arc.from;
        segment->starts[lists] = (uint32_t)size;
        segment->targets[size++] = arc.to;
        lists += arc.from != source;
        source = arc.from;
        last = key;
    }
    segment->lists = (uint32_t)lists;
    segment->size = (uint32_t)size;
    writer->last = last;
}

Status run_add_arcs(RunWriter *writer, const Arc *arcs, size_t count) {
    for (size_t done = 0, part; done < count; done += part) {
        part = MIN(count - done, SEGMENT_TARGETS - writer->segment.size);
        fill_segment(writer, arcs + done, part);
        if (writer->segment.size == SEGMENT_TARGETS) TRY(end_segment(writer));
    }
    return STATUS_OK;
}

Status run_add_list(RunWriter *writer, Stretch list, const uint8_t *followers) {
    Segment *segment = &writer->segment;
    for (size_t done = 0, part; done < list.size; done += part) {
        if (segment->lists == 0 || segment->sources[segment->lists - 1] != list.from) {
            segment->sources[segment->lists] = list.from;
            segment->starts[segment->lists++] = segment->size;
        }
        part = MIN(list.size - done, SEGMENT_TARGETS - segment->size);
        copy_vertices(list.targets + done, part, segment->targets + segment->size);
        if (followers) memcpy(segment->followers + segment->size, followers + done, part);
        segment->size += (uint32_t)part;
        if (segment->size == SEGMENT_TARGETS) TRY(end_segment(writer));
    }
    return STATUS_OK;
}

Status run_add_streaks(RunWriter *writer, const Arc *transposed_streaks, size_t count, Vertex base) {
    Segment *segment = &writer->segment;
    assert(segment->size == 0);
    for (const Arc *streaks = transposed_streaks, *end = streaks + count; streaks < end;) {
        const uint32_t size = (uint32_t)MIN(end - streaks, SEGMENT_TARGETS);
        uint32_t lists = 0;
        Vertex source = NO_VERTEX;
        for (uint32_t i = 0; i < size; i++) {
            const Arc streak = *streaks++;
            segment->sources[lists] = streak.from;
            segment->starts[lists] = i;
            segment->targets[i] = streak_first(streak.to, base);
            segment->followers[i] = streak_followers(streak.to);
            lists += streak.from != source;
            source = streak.from;
        }
        segment->lists = lists;
        segment->size = size;
        TRY(end_segment(writer));
    }
    return STATUS_OK;
}

Status run_finish(RunWriter *writer) {
    if (writer->segment.size > 0) TRY(end_segment(writer));
    return write_waiting(writer);
}
