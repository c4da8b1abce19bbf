/* Writes a store as text that other programs read. */
#pragma once

#include "store/store.h"

typedef enum { EXPORT_METIS, EXPORT_DIMACS, EXPORT_EDGES, EXPORT_FORMATS } ExportFormat;

/* As --to spells it. */
const char *export_format_name(ExportFormat format);

/* METIS and DIMACS number the vertices from 1 and keep their weights; an edge list keeps their ids or
 * names. A notice tells what the format loses. `path` may be "-"; a file appears whole or not at all. */
Status export_graph(Context *context, const Store *store, ExportFormat format, const char *path);
