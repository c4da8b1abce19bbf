#include "ids/records.h"

/* Longer runs than this only sort more slowly. */
static const size_t MOST_USEFUL = 64 * MIB;

/* For the spool, the list of runs and the allocator. */
static const size_t OVERHEAD = SPOOL_BYTES + 64 * KIB;

typedef struct {
    uint64_t key, order, value;
    uint32_t text_at, text_size;
} Entry;

typedef struct RunCursor {
    Record record;
    SpoolReader reader;
} RunCursor;

size_t records_share(const Context *context, size_t parts) {
    return MAX(RECORDS_LEAST_BYTES, MIN(memory_available(context) / parts, MOST_USEFUL));
}

Records records_open(Context *context, size_t memory) {
    return (Records){.arena = arena_open(context), .memory = memory - OVERHEAD};
}

static Entry *entries_of(const Records *records) {
    return (Entry *)(void *)records->block;
}

static Record record_of(const Records *records, const Entry *entry) {
    return (Record){
        entry->key, entry->order, entry->value, {records->block + entry->text_at, entry->text_size}};
}

static bool precedes(Record a, Record b) {
    if (a.key != b.key) return a.key < b.key;
    if (a.text.size != b.text.size) return a.text.size < b.text.size;
    const int difference = a.text.size ? memcmp(a.text.at, b.text.at, a.text.size) : 0;
    return difference ? difference < 0 : a.order < b.order;
}

static bool entry_precedes(const Records *records, const Entry *a, const Entry *b) {
    return a->key != b->key ? a->key < b->key : precedes(record_of(records, a), record_of(records, b));
}

static void merge_entries(const Records *records, const Entry *left, const Entry *middle, const Entry *end,
                          Entry *to) {
    const Entry *right = middle;
    while (left < middle && right < end) {
        const bool takes_right = entry_precedes(records, right, left);
        *to++ = *(takes_right ? right : left);
        right += takes_right;
        left += !takes_right;
    }
    while (left < middle) *to++ = *left++;
    while (right < end) *to++ = *right++;
}

/* A merge sort whose spare room is the block's middle; qsort would allocate outside the budget. */
static void sort_entries(Records *records) {
    const size_t count = records->count;
    Entry *entries = entries_of(records), *from = entries, *to = entries + count;
    size_t sorted = 1;
    while (sorted < count && !entry_precedes(records, &from[sorted], &from[sorted - 1])) sorted++;
    if (sorted >= count) return;
    for (size_t width = 1; width < count; width *= 2) {
        for (size_t at = 0; at < count; at += 2 * width)
            merge_entries(records, from + at, from + MIN(at + width, count),
                          from + MIN(at + 2 * width, count), to + at);
        Entry *merged = to;
        to = from;
        from = merged;
    }
    if (from != entries) memcpy(entries, from, count * sizeof(Entry));
}

/* Keys are stored as differences within a run. */
static Status write_record(Spool *runs, Record record, uint64_t *last_key) {
    TRY(spool_put_pair(runs, record.key - *last_key, record.order));
    TRY(spool_put_pair(runs, record.value, record.text.size));
    *last_key = record.key;
    return spool_write(runs, record.text.at, record.text.size);
}

static Status read_record(RunCursor *cursor) {
    Record *record = &cursor->record;
    uint64_t rise, size;
    TRY(spool_get_pair(&cursor->reader, &rise, &record->order));
    TRY(spool_get_pair(&cursor->reader, &record->value, &size));
    record->key += rise;
    record->text.size = size;
    return spool_view(&cursor->reader, size, &record->text.at);
}

static Status end_run(Records *records) {
    uint64_t *ends = arena_resize(&records->arena, records->run_ends, records->run_count + 1, sizeof *ends);
    if (!ends) return records->arena.status;
    records->run_ends = ends;
    ends[records->run_count++] = spool_size(&records->runs);
    return STATUS_OK;
}

static Status spill(Records *records) {
    if (!records->run_count) TRY(spool_open(records->arena.context, &records->runs));
    sort_entries(records);
    uint64_t last_key = 0;
    for (size_t i = 0; i < records->count; i++)
        TRY(write_record(&records->runs, record_of(records, &entries_of(records)[i]), &last_key));
    records->count = records->text_size = 0;
    return end_run(records);
}

Status records_add(Records *records, Record record) {
    if (!records->block) records->block = ARENA_ARRAY(&records->arena, char, records->memory);
    if (!records->block) return records->arena.status;
    if (2 * (records->count + 1) * sizeof(Entry) + records->text_size + record.text.size > records->memory)
        TRY(spill(records));
    records->text_size += record.text.size;
    const size_t text_at = records->memory - records->text_size;
    if (record.text.size) memcpy(records->block + text_at, record.text.at, record.text.size);
    entries_of(records)[records->count++] =
        (Entry){record.key, record.order, record.value, (uint32_t)text_at, (uint32_t)record.text.size};
    return STATUS_OK;
}

static void sift_down(Records *records, size_t at) {
    RunCursor **heap = records->heap, *moved = heap[at];
    for (size_t child; (child = 2 * at + 1) < records->heap_size; at = child) {
        child += child + 1 < records->heap_size && precedes(heap[child + 1]->record, heap[child]->record);
        if (!precedes(heap[child]->record, moved->record)) break;
        heap[at] = heap[child];
    }
    heap[at] = moved;
}

/* No run is empty. */
static Status start_merge(Records *records, size_t first_run, size_t count) {
    RunCursor *cursors = (RunCursor *)(void *)records->block;
    records->heap = (RunCursor **)(void *)(cursors + count);
    records->heap_size = count;
    records->is_top_used = false;
    for (size_t i = 0, run = first_run; i < count; i++, run++) {
        cursors[i].record.key = 0;
        spool_reader_start(&cursors[i].reader, &records->runs, run ? records->run_ends[run - 1] : 0,
                           records->run_ends[run]);
        TRY(read_record(&cursors[i]));
        records->heap[i] = &cursors[i];
    }
    for (size_t i = count / 2; i-- > 0;) sift_down(records, i);
    return STATUS_OK;
}

static bool next_merged(Records *records, Record *record) {
    if (records->is_top_used && records->heap_size) {
        if (spool_reader_has_more(&records->heap[0]->reader))
            records->status = read_record(records->heap[0]);
        else
            records->heap[0] = records->heap[--records->heap_size];
        if (records->status != STATUS_OK) return false;
        sift_down(records, 0);
    }
    records->is_top_used = true;
    if (records->heap_size) *record = records->heap[0]->record;
    return records->heap_size > 0;
}

static Status merge_to_run(Records *records, size_t first_run, size_t count) {
    TRY(start_merge(records, first_run, count));
    uint64_t last_key = 0;
    for (Record record; next_merged(records, &record);) TRY(write_record(&records->runs, record, &last_key));
    TRY(records->status);
    const uint64_t begin = first_run ? records->run_ends[first_run - 1] : 0;
    const uint64_t end = MIN(records->run_ends[first_run + count - 1], records->runs.scratch.size);
    if (begin < end) scratch_discard(&records->runs.scratch, begin, end - begin);
    return end_run(records);
}

Status records_sort(Records *records) {
    if (!records->block) return STATUS_OK;
    if (!records->run_count) {
        sort_entries(records);
        return STATUS_OK;
    }
    TRY(spill(records));
    const size_t fan_in = records->memory / (sizeof(RunCursor) + sizeof(void *));
    size_t first_run = 0;
    while (records->run_count - first_run > fan_in) {
        const size_t count = MIN(fan_in, records->run_count - first_run - fan_in + 1);
        TRY(merge_to_run(records, first_run, count));
        first_run += count;
    }
    return start_merge(records, first_run, records->run_count - first_run);
}

bool records_next(Records *records, Record *record) {
    if (records->run_count) return next_merged(records, record);
    if (records->next == records->count) return false;
    *record = record_of(records, &entries_of(records)[records->next++]);
    return true;
}

void records_close(Records *records) {
    spool_close(&records->runs);
    arena_close(&records->arena);
    *records = (Records){0};
}
