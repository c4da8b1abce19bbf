/* Where the labels and the cells of a matrix lie, and whether a table's first rows are those of one. */
#pragma once

#include "reading/settings.h"
#include "tables/sample.h"

typedef struct {
    size_t top;   /* the sample's first row that is no title */
    size_t order; /* the columns of values */
    bool has_header, has_corner, has_row_labels;
} MatrixLayout;

typedef enum { CELL_ZERO, CELL_ONE, CELL_OTHER, CELL_MISSING, CELL_WORD } CellKind;

/* An empty cell is zero, and so is FALSE. */
CellKind cell_kind(Span text);

/* The sample has a row. */
MatrixLayout find_matrix_layout(const TableSample *sample, HeaderRow header);

typedef enum { MATRIX_UNLIKELY, MATRIX_NOT_SQUARE, MATRIX_POSSIBLE, MATRIX_CERTAIN } MatrixVerdict;

MatrixVerdict judge_matrix(const TableSample *sample, const MatrixLayout *layout);
