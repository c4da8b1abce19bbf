/* Reads two columns of a table, whose layout comes from its first rows and the user's settings. */
#pragma once

#include "reading/settings.h"
#include "tables/sample.h"

typedef enum {
    ROW_SKIPPED, /* blank, a comment or a repeated header */
    ROW_PASSED,
    ROW_FAILED, /* the filter */
    ROW_OF_NODE /* only the first field is set */
} RowKind;

/* The text must be just before its first row, and is left just before the first row of data. */
Status table_open(Text *text, TableKind kind, const ImportSettings *settings, Table *table);

/* The same in steps, between which a reader may look at the sample. The first chooses the delimiter, the
 * second the header and the columns, and sample_skip_to_data is the third. */
Status table_sample(Text *text, TableKind kind, const ImportSettings *settings, Table *table,
                    TableSample *sample);
Status table_lay_out(TableSample *sample, const ImportSettings *settings);

/* Notes what the labels in the sample's rows of data are like. table_lay_out does so itself. */
void table_study_labels(const TableSample *sample);

/* Equal for rows with the same fields, and never 0. */
uint64_t row_key(const Row *row);

/* Counts the current line as dropped, with a notice the first time. */
void table_drop_repeated_header(Table *table);

/* Reads the current line, and leaves it in the table's row. */
Status table_read(Table *table, Field fields[2], RowKind *kind);
