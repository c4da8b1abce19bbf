/* The file of --vertices: a label on each row, perhaps under a header and among other columns. */
#pragma once

#include "reading/settings.h"
#include "tables/layout.h"

/* Receives a field of the file's current row. */
typedef Status VertexListed(void *state, const Table *file, Field field);

/* The labels in the first rows of `graph` help to tell which column is meant. */
Status read_vertex_file(const ImportSettings *settings, const Table *graph, VertexListed *listed,
                        void *state);
