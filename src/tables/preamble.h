/* Tells a table's titles, header and units from its first row of data. */
#pragma once

#include "tables/sample.h"

/* The header row among the first few, or the sample's count if there is none. */
size_t find_header(const TableSample *sample, const ImportSettings *settings);

/* The first row of data, given what find_header returns. */
size_t find_data(const TableSample *sample, size_t header, const ImportSettings *settings);

/* How many of a row's two chosen fields are numbers. */
unsigned count_numbers(const Table *table, const Row *row);
