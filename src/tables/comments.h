/* Tells comments from rows whose first name starts with # or %. */
#pragma once

#include "tables/layout.h"

static inline bool starts_with_mark(const char *at) {
    return is_comment_mark(*skip_blanks(at));
}

/* Whether the text starts with a mark and goes on without a gap, as a name could. */
static inline bool is_marked_name(const char *at) {
    return is_comment_mark(*at) && at[1] != '\n' && !is_blank(at[1]) && !is_comment_mark(at[1]);
}

/* Such as #DIV/0! and #N/A, which a spreadsheet writes where a formula failed. */
bool starts_with_error_value(const char *at);

/* Learns from a comment above the table. */
void remarks_add(Remarks *remarks, const char *at);

/* Decides about the current line, which starts with a mark. Fails if it could be either. */
Status judge_marked_line(Table *table, bool *is_comment);

/* Checks a label of the current row that starts with a mark. */
Status check_marked_label(Table *table, Span label);
