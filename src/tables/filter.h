/* The tests of --where, which a row must all pass to count. */
#pragma once

#include "input/row.h"
#include "reading/settings.h"

enum { MAX_ROW_TESTS = 32 };

typedef struct {
    const char *given;
    Span column_name, value;
    unsigned column;
    bool passes[3]; /* when the cell is less than, equal to and greater than the value */
    bool is_numeric;
    Numeral number;
    uint64_t non_numbers; /* the cells that failed for being none */
} RowTest;

typedef struct {
    RowTest tests[MAX_ROW_TESTS];
    size_t count;
} Filter;

/* Leaves the columns to be found. */
Status filter_parse(Context *context, TextList where, Filter *filter);

/* Tests a row of the text's current line. */
Status filter_test(Filter *filter, const Text *text, char delimiter, const Row *row, bool *passes);

/* Gives the notices about cells that were not numbers. */
void filter_report(const Filter *filter, Monitor *monitor, const char *input);

/* Whether the text is how programs write a missing value. */
bool is_missing_value(Span text);
