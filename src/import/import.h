/* Turns any supported graph file into a store. docs/input-formats.md describes what is read. */
#pragma once

#include "reading/report.h"
#include "reading/settings.h"
#include "store/store.h"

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
