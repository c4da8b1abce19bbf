/* Splits a line into fields as CSV does: at a delimiter, with "quotes" around fields that hold one.
 * A field in brackets, such as a tuple or a dictionary from Python, also stays whole. */
#pragma once

#include "input/text.h"

enum { MAX_COLUMNS = 256 };

/* As a delimiter: any run of spaces and tabs. */
#define BLANKS ' '

/* As a delimiter: none, so that the line is one field. */
#define WHOLE_LINE '\n'

typedef struct {
    Span text; /* without blanks or quotes around it; inner quotes are still doubled */
    bool is_quoted;
} Field;

typedef struct {
    Field fields[MAX_COLUMNS]; /* any further ones are passed over */
    unsigned count;
    size_t cells;         /* all fields, also those passed over and an empty one after a last delimiter */
    const char *end;      /* its '\n' */
    unsigned extra_lines; /* line breaks inside quotes */
} Row;

/* Quotes may span lines, up to the '\n' at `last`. False if one is still open there. */
bool row_split(const char *at, const char *last, char delimiter, Row *row);

/* Splits the current line, from whose start text->at must not have moved, and moves to the row's end. */
Status row_read(Text *text, char delimiter, Row *row);

/* Reads the field at text->at, in a line of any length, and moves past it. The field lasts until the next
 * call. A line has at least one, which may be empty. The text must cut anywhere. */
Status field_read(Text *text, char delimiter, Field *field, bool *is_last);

/* Without blanks, or any of `marks`, at either end. */
Span span_strip(Span span, const char *marks);

/* The bracket that closes the one at `at` within its line; NULL if there is none, or no bracket at `at`. */
const char *closing_bracket(const char *at);

/* Empty beyond the row's last field. */
static inline Span row_text(const Row *row, unsigned column) {
    return column < row->count ? row->fields[column].text : (Span){"", 0};
}

static inline bool row_has_both(const Row *row, const unsigned columns[2]) {
    return row_text(row, columns[0]).size && row_text(row, columns[1]).size;
}

static inline unsigned row_filled_fields(const Row *row) {
    unsigned count = 0;
    for (unsigned i = 0; i < row->count; i++) count += row->fields[i].text.size > 0;
    return count;
}

/* Spells the name in a field of the current line into `name`, after the `size` bytes that are there. */
Status field_name(Text *text, Field field, char name[MAX_NAME], size_t *size);

/* Whether a name must be quoted to come back the same from a field. */
bool name_needs_quotes(Span name, char delimiter);
