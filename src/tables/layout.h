/* What is known about a table while it is read. */
#pragma once

#include "reading/report.h"
#include "tables/filter.h"
#include "tables/label_set.h"

#include <inttypes.h>

enum { NO_COLUMN = MAX_COLUMNS, REMARK_CAPACITY = 4096 };

typedef enum {
    TABLE_OF_EDGES,
    TABLE_OF_MEMBERSHIPS, /* an item and its group */
    TABLE_OF_WEIGHTS,     /* a vertex and its weight */
    TABLE_OF_VERTICES,    /* both columns are the same */
    TABLE_OF_LISTS        /* rows of any width, in which every cell counts */
} TableKind;

/* What the comments above the table say. */
typedef struct {
    bool is_bipartite, is_from_networkx;
    uint64_t announced_rows; /* 0 if none */
    bool follows_konect_line;
    char
        last[REMARK_CAPACITY]; /* the last one with words, as a line without its mark; it may be the header */
} Remarks;

typedef struct {
    Text *text;
    TableKind kind;
    char delimiter;
    unsigned columns[2];        /* from 0 */
    unsigned family_columns[2]; /* of a kinship table, or NO_COLUMN */
    unsigned node_column;       /* of the id in rows that hold a vertex and no edge, or NO_COLUMN */
    unsigned width;             /* the fields in a usual row that are not empty */
    unsigned most_fields;       /* that a row may fill without shifting a chosen column; 0 for any number */
    bool has_ids;               /* the first rows' labels are all numbers */
    bool has_decimal_ids;       /* whole numbers that a program wrote as 7.0 or 7e+00 */
    bool has_marked_names;      /* some names start with a comment mark */
    LabelSet first_labels;      /* those of the first rows */
    Remarks remarks;
    Filter filter;

    bool expects_header; /* the parts of a folder start with the same row */
    bool has_headings, has_known_headings;
    uint64_t headings_key; /* of the chosen columns' headings, to know the header row if it comes again */
    char heading_initial;  /* of the first of those, in lower case, which spares most rows the key */
    uint64_t header_key;   /* of the whole header row; 0 without one */
    char column_names[2][COLUMN_NAME_CAPACITY];

    uint64_t rows, rows_dropped;
    uint64_t commented_line; /* of the first row that was taken to be commented out; 0 if none */
    bool has_repeated_header, has_wider_row, has_marked_row;
    Row row;
} Table;

/* A notice about a line of the table: TABLE_NOTICE(table, line, " is skipped as %s", "a title"). */
#define TABLE_NOTICE(table, line, format, ...)                                                               \
    monitor_notice((table)->text->arena.context->monitor, "%s: line %" PRIu64 format,                        \
                   text_name((table)->text), (uint64_t)(line), __VA_ARGS__)
