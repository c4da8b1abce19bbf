/* Files that are recognised and not read, each with advice on how to get a graph out of it. */
#pragma once

#include "input/scan.h"
#include "input/stream.h"

typedef struct {
    const char *name, *advice;
    bool may_follow_title; /* no row of a table starts like it */
} ForeignFormat;

/* Each gives NULL if the file is none of them: by its first bytes, or by the start of its first title line.
 */
const ForeignFormat *foreign_binary_format(const Stream *stream);
const ForeignFormat *foreign_text_format(const char *at);

/* Whether a text starts as the pattern does, in any case. In a pattern, ' ' is any white space, '$' is the
 * end of the line, and '~' is the rest of a word or a quotation. */
bool starts_like(const char *at, const char *pattern);
