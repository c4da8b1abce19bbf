/* Turns any supported graph file into a store. docs/input-formats.md describes what is read. */
#pragma once

#include "store/store.h"

typedef enum { HEADER_DETECT, HEADER_PRESENT, HEADER_ABSENT } HeaderRow;

/* Only `input` is needed: zero in any other field means "detect" or "none". Messages name the flags. */
typedef struct {
    const char *input;     /* a path, or "-" for standard input */
    const char *output;    /* the .mcsr to write, or "-"; NULL for scratch */
    const char *format;    /* --from FORMAT: one of import_format_name() */
    const char *transpose; /* --transpose DUMP: a BV dump's transpose, merged in place of sorting */
    const char *weights;   /* --weights FILE: rows of a vertex's id or name and its weight */
    const char *member;    /* --member NAME: the file to read from a tar or zip that holds several */
    const char *encoding;  /* --encoding NAME: of the input and the weights, as iconv names it */

    /* These four are for edge lists; `bipartite` is also for Matrix Market. */
    const char *delimiter; /* --delimiter CHAR: one character, "tab" or "space" */
    const char *columns;   /* --columns A,B: the two columns of ids, by number from 1 or by heading */
    HeaderRow header;      /* --header yes|no: whether the first row holds headings */
    bool bipartite;        /* --bipartite: the two columns number separate sides */
} ImportSettings;

typedef struct {
    const char *format; /* one of import_format_name() */
} ImportReport;

/* Converts the input, using all available memory at most, and opens the result in `store`. With no output,
 * a .mcsr is only opened. An output that is one of the input's files is refused. `settings`' strings must
 * outlive the store. */
Status import_graph(Context *context, const ImportSettings *settings, Store *store, ImportReport *report);

/* The formats' names, from index 0; NULL after the last. */
const char *import_format_name(size_t index);

/* The least available memory in which import_graph converts a graph of any size. A compressed input needs
 * its decoder's window as well, and is refused with the amount if that does not fit. */
size_t import_least_bytes(void);

/* Whether `path` is, under any name, a file that import_graph would read. */
bool import_reads_file(const ImportSettings *settings, const char *path);
