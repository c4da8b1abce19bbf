/* The evidence that a table of unknown format is an edge list, and not something that only splits like one.
 * Each function fails, with both readings and their flags, where the first rows leave the question open. */
#pragma once

#include "reading/reading.h"
#include "tables/sample.h"

typedef enum { SHAPE_EDGES, SHAPE_MATRIX, SHAPE_ADJACENCY } TableShape;

/* What shows before the header is known: a matrix, or lists with punctuation of their own. */
Status find_plain_shape(const Reading *reading, const TableSample *sample, TableShape *shape);

/* What shows in the rows of data, under no known headings: lists, long rows, or edges in other columns. */
Status find_row_shape(const TableSample *sample, TableShape *shape);
