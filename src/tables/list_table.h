/* Reads a table whose rows are lists of vertices, of any length. */
#pragma once

#include "tables/list_style.h"
#include "tables/parts.h"
#include "tables/table_graph.h"

/* Receives the entry at `place`, from 0, in the current row. The field lasts until the call returns. */
typedef Status EntryReader(void *state, Field entry, uint64_t place);

typedef struct {
    TableParts parts;
    Table table;
    TableGraph graph;
    ListStyle style;
    uint64_t owed;    /* lines of neighbours, in the multiline style */
    uint64_t padding; /* cells that mark a missing value */
    bool has_pair;    /* some row has two entries */

    bool has_heads; /* the first entry of a row is unlike the others, so it may not be empty */
    EntryReader *read;
    void *state;
} ListTable;

/* The caller sets the last three fields and zeroes the others, and finishes the graph on failure too. */
Status list_table_read(Reading *reading, ListTable *list);
