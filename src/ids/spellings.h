/* Notices when names mix the two ways in which Unicode spells accents, since names are compared as bytes. */
#pragma once

#include "base/monitor.h"
#include "input/scan.h"

/* Starts zeroed. */
typedef struct {
    char decomposed[64]; /* the start of the first name with a combining accent */
    bool has_composed;
} Spellings;

/* The name must be UTF-8. */
void spellings_add(Spellings *spellings, Span name);

void spellings_report(const Spellings *spellings, Monitor *monitor, const char *input);
