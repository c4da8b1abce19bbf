/* Reads two columns of a table, whose layout comes from its first rows and the user's settings. */
#pragma once

#include "input/row.h"
#include "reading/settings.h"

typedef enum { TABLE_OF_EDGES, TABLE_OF_WEIGHTS } TableKind;

typedef struct {
    Text *text;
    char delimiter;
    unsigned columns[2];  /* from 0: an edge's ends, or a vertex and its weight */
    unsigned width;       /* the fields in a usual row that are not empty */
    bool has_decimal_ids; /* whole numbers that a program wrote as 7.0 or 7e+00 */
    bool has_headings, has_repeated_header;
    uint64_t headings_key; /* to know the header row if it comes again */
    Row row;
} Table;

/* The text must be just before its first row, and is left just before the first row of data. */
Status table_open(Text *text, TableKind kind, const ImportSettings *settings, Table *table);

/* Reads the current line's two fields. `is_data` is false for a blank row, a comment or a repeated header. */
Status table_read(Table *table, Field fields[2], bool *is_data);
