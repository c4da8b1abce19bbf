/* Copies a store into a writer, which is how a graph gets its weights from a side file. */
#pragma once

#include "import/import.h"
#include "store/writer.h"

/* What rewrite_store needs beside the writer. */
size_t rewrite_least_bytes(unsigned threads);

/* The settings' file of weights, if there is one, replaces the store's own weights. */
Status rewrite_store(Context *context, const Store *store, const ImportSettings *settings,
                     StoreWriter *writer);

/* Copies one section, if the store has it. */
Status rewrite_section(Context *context, const Store *store, SectionKind kind, StoreWriter *writer);
