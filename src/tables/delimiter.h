/* Chooses how a table's rows are split. */
#pragma once

#include "tables/sample.h"

/* `given` is the value of --delimiter, or NULL to guess. */
Status choose_delimiter(const TableSample *sample, const char *given);

/* Titles and headings come first, so the rows from here on speak for the table. */
size_t first_typical_row(const TableSample *sample);
