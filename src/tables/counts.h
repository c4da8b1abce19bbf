/* A line of counts above an edge list: "n m", or n or m alone, or each on a line. Since "n m" could be an
 * edge, it is held back until all rows are known. */
#pragma once

#include "reading/numbering.h"
#include "tables/sample.h"

typedef struct {
    unsigned count; /* of numbers held: 0, 1 or 2 */
    uint64_t numbers[2];
    uint64_t line;
    bool is_narrow; /* it has fewer fields than the rows */
    bool is_header; /* by --header yes */
} CountsLine;

/* Takes such lines out of the sample's data, if the other rows allow for them. */
CountsLine hold_counts(TableSample *sample, const ImportSettings *settings);

/* After the last row: declares the vertices, or adds the line as an edge, or fails if it could be either. */
Status settle_counts(const CountsLine *counts, const Table *table, LabelNumbering *numbering);
