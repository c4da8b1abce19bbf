/* Imports small samples, and describes what came of them in a line of text. */
#pragma once

#include "import/import.h"
#include "support/stores.h"

/* Each vertex as "label:neighbour,neighbour", or "label=weight:...", with spaces between. Valid until the
 * next call. */
const char *describe_store(Context *context, const Store *store);

/* The format and the graph ("metis 1:2 2:1"), or the status and the message ("3 sample: line 1: ..."); then
 * each notice, after " | ". Without an input, the file "sample" is read. Valid until the next call. */
const char *import_outcome(Context *context, ImportSettings settings);

/* The same for this text, saved as "sample". */
const char *text_outcome(Context *context, const char *text, ImportSettings settings);

void require_text(const char *file, unsigned line, const char *actual, const char *expected);
#define REQUIRE_TEXT(actual, expected) require_text(__FILE__, __LINE__, actual, expected)

typedef struct {
    const char *text;
    const char *outcome; /* "..." stands for any text */
    ImportSettings settings;
} Sample;

void require_samples(Context *context, const Sample *samples, size_t count);

/* Imports to scratch, and requires success. */
Store import_file(Context *context, const char *path);
