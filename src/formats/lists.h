/* A line of neighbours for each vertex in turn. */
#pragma once

#include "reading/reading.h"

/* How the lines of METIS and .graph-txt files list their vertices' neighbours. */
typedef struct {
    Declared declared;
    uint64_t first_id;
    bool has_sizes, has_edge_weights;
    uint64_t weights; /* for each vertex */
} ListLayout;

/* Lets the text's lines be as long as a list of the layout can reasonably be. */
void allow_long_lists(Text *text, const ListLayout *layout);

/* Reads a line for each vertex, finishes the graph, and counts the neighbours as written. */
Status read_lists(Reading *reading, const ListLayout *layout, bool tries_lists, uint64_t *entries);
