/* Chooses how a table's rows are split, and which two fields count. */
#pragma once

#include "tables/sample.h"

/* `given` is the value of --delimiter, or NULL to guess. */
Status choose_delimiter(const TableSample *sample, const char *given);

/* The first two columns that any typical row fills: a spreadsheet's table may not start in its first. */
void default_columns(const TableSample *sample);

/* Takes --columns, and finds the header row if the columns are given by heading. */
Status choose_columns(const TableSample *sample, const char *given, size_t *header);
