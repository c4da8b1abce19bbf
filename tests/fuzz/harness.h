/* What the fuzz targets share: a context, files in memory, and the checks that hold for any input. */
#pragma once

#include "import/import.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A fresh context. A sound file can ask for gigabytes in a few bytes, so it is stopped if its scratch grows.
 */
Context *fuzz_start(void);

/* Aborts unless `status` is success or a refusal with a message, and all memory has come back. */
void fuzz_end(const Context *context, Status status);

typedef enum { FUZZ_GRAPH, FUZZ_OTHER, FUZZ_FILES } FuzzFile;

/* The path of a file in memory that now holds these bytes. */
const char *fuzz_file(FuzzFile file, const void *bytes, size_t size);

void fuzz_require(bool condition, const char *claim);

/* Imports, and on success requires a store that passes every check. */
Status fuzz_import(Context *context, const ImportSettings *settings);

/* Small edge lists with counted ids, scattered ids and names; any `choice` picks one. */
const char *fuzz_labelled_graph(unsigned choice);
