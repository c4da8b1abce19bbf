/* What was read, for the user to confirm. */
#pragma once

#include "base/types.h"

enum { COLUMN_NAME_CAPACITY = 64 };

typedef struct {
    const char *format;                    /* one of import_format_name() */
    char columns[2][COLUMN_NAME_CAPACITY]; /* a table's, by heading or else by number; empty otherwise */

    bool has_rows;
    uint64_t rows;         /* of data */
    uint64_t rows_dropped; /* those that --where fails, and titles, repeated headers and rows commented out */

    bool has_duplicates;
    uint64_t duplicates; /* edges that the input gives again, in either direction */
} ImportReport;
