/* Tells a table's titles, header and units from its first row of data. */
#pragma once

#include "reading/settings.h"
#include "tables/sample.h"

/* Sets the sample's `header`, which may be the last comment above the table, and its `first`. */
void find_header(TableSample *sample, const ImportSettings *settings);

/* Moves `first` past a row of units below the header, once the columns are settled. */
void pass_subheading(TableSample *sample);

/* How many of a row's two chosen fields are numbers. */
unsigned count_numbers(const Table *table, const Row *row);

/* Whether a row has a word above a column of numbers, or of codes that all hold a digit where it has none. */
bool has_word_above_numbers(const TableSample *sample, size_t index, unsigned column);
bool has_word_above_codes(const TableSample *sample, size_t index, unsigned column);
