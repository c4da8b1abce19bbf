/* Sorts records of numbers and text in a fixed amount of memory, through scratch when they do not fit. */
#pragma once

#include "input/scan.h"
#include "input/spool.h"

#define RECORDS_LEAST_BYTES (512 * KIB)

/* Sorted by key, then text, then order. */
typedef struct {
    uint64_t key, order, value;
    Span text; /* at most SPOOL_VIEW bytes */
} Record;

typedef struct {
    Arena arena;
    size_t memory;
    Status status;

    /* Allocated on first use. It holds entries from its front and their texts from its back; while runs are
     * merged, it holds the cursors. */
    char *block;
    size_t count, text_size;

    Spool runs;
    uint64_t *run_ends;
    size_t run_count;

    size_t next; /* entry, if there are no runs */
    struct RunCursor **heap;
    size_t heap_size;
    bool is_top_used;
} Records;

/* A sensible amount of memory for a sort that may have one part in `parts` of what is available. */
size_t records_share(const Context *context, size_t parts);

/* Takes nothing from the budget until the first record, and then `memory` at most. */
Records records_open(Context *context, size_t memory);
Status records_add(Records *records, Record record);

/* Ends the adding. */
Status records_sort(Records *records);

/* The record's text lasts until the next call. False at the end, or on a failure, which stays in `status`. */
bool records_next(Records *records, Record *record);

/* Harmless on zeroed or closed records. */
void records_close(Records *records);
