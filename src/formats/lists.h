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

/* Whether the line has another word, at *at, which moves on to the next piece of a long line if it must. */
static inline bool has_word(Text *text, const char **at) {
    while (**at == '\n')
        if (!text_line_goes_on(text, at)) return false;
    return true;
}

/* Reads a line for each vertex, finishes the graph, and counts the neighbours as written. */
Status read_lists(Reading *reading, const ListLayout *layout, bool tries_lists, uint64_t *entries);
