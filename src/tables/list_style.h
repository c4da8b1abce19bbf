/* How the rows of adjacency lists or groups are punctuated. */
#pragma once

#include "tables/sample.h"

typedef struct {
    const char
        *head_mark; /* what follows the first vertex, as in "a: b, c" or "a -> b"; NULL for the delimiter */
    char delimiter;
    bool is_bracketed; /* each row is a list as Python prints it */
    bool is_multiline; /* networkx's: a vertex and its degree, then a line for each neighbour */
    bool is_doubtful;  /* heads come again, so what follows a neighbour may be the edge's weight */
} ListStyle;

/* Lists are only taken to have a head mark on evidence, since names may hold such marks. */
ListStyle find_list_style(const TableSample *sample);

/* What stands before the mark in a line, and what follows it. NULL if the line lacks the mark. */
const char *split_head(const char *at, const char *mark, Span *head);

/* Without the brackets, quotes and stops that such lists put around their entries. */
Span strip_entry(Span text);
