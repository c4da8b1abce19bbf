/* Reads the files of a folder as one table, whose layout comes from the first that has two rows. A single
 * file is a table of one part.
 *
 *     TRY(parts_sample(reading, kind, &parts, &table, &sample));
 *     TRY(table_lay_out(&sample, settings));
 *     TRY(parts_read(&parts, &sample, read_rows, state));
 */
#pragma once

#include "reading/reading.h"
#include "tables/table.h"

typedef struct {
    Reading *reading;
    size_t sampled; /* the part */
} TableParts;

/* Reads the rest of the table's text. */
typedef Status PartReader(void *state);

/* As table_sample does. Lines of any length are allowed from here on. */
Status parts_sample(Reading *reading, TableKind kind, TableParts *parts, Table *table, TableSample *sample);

/* Reads every part from its first row of data, refuses a table without rows, and fills in the report. */
Status parts_read(const TableParts *parts, const TableSample *sample, PartReader *read, void *state);
