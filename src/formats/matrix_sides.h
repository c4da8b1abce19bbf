/* A sparse matrix's rows and columns as vertices: the same ones, or with --bipartite two sides. */
#pragma once

#include "reading/reading.h"

typedef struct {
    uint64_t rows, columns;
    Vertex first_column; /* the vertex that it stands for */
} MatrixSides;

/* Sets `first_column`, or else says why the shape gives no graph. */
bool matrix_sides_fit(const Reading *reading, MatrixSides *sides, char fault[MESSAGE_CAPACITY]);

/* Ends the graph of a matrix whose rows and columns are numbered from `first_id`. */
Status matrix_finish_graph(Reading *reading, const MatrixSides *sides, uint64_t first_id);
