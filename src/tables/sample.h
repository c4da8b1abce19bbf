/* The first rows of a table that are not blank or comments, from which its layout is guessed. */
#pragma once

#include "tables/layout.h"

enum { SAMPLE_ROWS = 256 };

typedef struct {
    Table *table;
    const char *starts[SAMPLE_ROWS + 1]; /* in the text's buffer, but for a comment that is the header */
    size_t count;
    bool is_whole;        /* the input has no more */
    bool is_marked;       /* every line starts with a comment mark, so those stand for the rows */
    bool has_marked_pair; /* a line starts with a marked name and holds another */
    size_t header;        /* the header row, or `count` if there is none */
    size_t first;         /* the first row of data */
} TableSample;

/* Moves the text to its first line that may be a row, and samples from there. The sample may be empty. */
Status sample_take(Table *table, TableSample *sample);

/* Puts the last comment above the table before the first row, and takes it away again. */
void sample_add_remark(TableSample *sample);
void sample_drop_remark(TableSample *sample);

static inline bool sample_has_remark(const TableSample *sample) {
    return sample->starts[0] == sample->table->remarks.last;
}

/* Split at the table's current delimiter. The result lasts until the next call. */
const Row *sample_row(const TableSample *sample, size_t index);

static inline Span sample_cell(const TableSample *sample, size_t index, unsigned column) {
    return row_text(sample_row(sample, index), column);
}

/* Adds a column's labels from row `first` on. */
void sample_collect(const TableSample *sample, size_t first, unsigned column, LabelSet *labels);

/* How many rows from `first` on have, in column `b`, a label that another row has in column `a`. */
size_t sample_overlap(const TableSample *sample, size_t first, unsigned a, unsigned b);

/* Whether one of a row's two labels names a vertex in a later row. */
bool sample_row_recurs(const TableSample *sample, size_t index);

/* Whether a column, from row `first` on, counts up by one from 0 or 1. */
bool sample_has_index(const TableSample *sample, size_t first, unsigned column);

/* Moves the text to just before the first row of data, with a notice for each row passed but the header. */
void sample_skip_to_data(const TableSample *sample);
