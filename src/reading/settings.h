/* What the user says about an input. */
#pragma once

#include "base/types.h"

typedef enum { HEADER_DETECT, HEADER_PRESENT, HEADER_ABSENT } HeaderRow;

/* The values of a flag that may be repeated. */
typedef struct {
    const char **texts;
    size_t count;
} TextList;

/* Only `input` is needed: zero in any other field means "detect" or "none". Messages name the flags. */
typedef struct {
    const char *input;     /* a path, or "-" for standard input */
    const char *output;    /* the .mcsr to write, or "-"; NULL for scratch */
    const char *format;    /* --from FORMAT: one of import_format_name() */
    const char *transpose; /* --transpose DUMP: a BV dump's transpose, merged in place of sorting */
    const char *weights;   /* --weights FILE: rows of a vertex's id or name and its weight */
    const char *member;    /* --member NAME: the file to read from a tar or zip that holds several */
    const char *encoding;  /* --encoding NAME: of the input and the weights, as iconv names it */
    const char *vertices;  /* --vertices FILE: ids or names that are vertices even without an edge */

    /* These are for tables; `bipartite` is also for Matrix Market. */
    const char *delimiter; /* --delimiter CHAR: one character, "tab" or "space" */
    const char *columns;   /* --columns A,B: the two columns of ids, by number from 1 or by heading */
    TextList where;        /* --where 'COLUMN>VALUE': tests that a row must all pass to make an edge */
    HeaderRow header;      /* --header yes|no: whether the first row holds headings */
    bool bipartite;        /* --bipartite: the two columns number separate sides */
} ImportSettings;
