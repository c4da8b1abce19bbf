/* Chooses the columns that count. */
#pragma once

#include "tables/headings.h"
#include "tables/sample.h"

/* The first two columns that any typical row fills: a spreadsheet's table may not start in its first. */
void default_columns(const TableSample *sample);

/* Takes --columns if it goes by number. */
Status take_numbered_columns(const TableSample *sample, const char *given);

/* Whether --columns or the filter names a column by its heading, and whether a row has any such heading. */
bool names_headings(const Table *table, const char *given);
bool has_named_headings(const Table *table, const Row *row, const char *given);

/* The likeliest pair in a row whose columns can hold labels; its rank is PAIR_NONE if there is none. `rival`
 * gets one that is as likely and would give another graph. */
HeadingPair best_heading_pair(const TableSample *sample, size_t index, HeadingPair *rival);

/* Settles the columns, once the header and the first row of data are known. */
Status choose_columns(const TableSample *sample, const char *given);
