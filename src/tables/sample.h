/* The first rows of a table that are not blank or comments, from which its layout is guessed. */
#pragma once

#include "tables/table.h"

enum { SAMPLE_ROWS = 256 };

typedef struct {
    Table *table;
    TableKind kind;
    const char *starts[SAMPLE_ROWS]; /* in the text's buffer */
    size_t count;
    bool is_whole; /* the file has no more */
} TableSample;

/* Moves the text to its first row, and samples from there. */
Status sample_take(Table *table, TableKind kind, TableSample *sample);

/* Split at the table's current delimiter. The result lasts until the next call. */
const Row *sample_row(const TableSample *sample, size_t index);

/* Whether one of a row's two labels, or with `stem` any that starts so, names a vertex in a later row. */
bool sample_row_recurs(const TableSample *sample, size_t index, size_t stem);
