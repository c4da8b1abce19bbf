/* Formats numbers and labels straight into an output's buffer. */
#pragma once

#include "base/output.h"
#include "ids/decimal.h"
#include "ids/labels.h"

/* Makes room for `size` bytes at print_cursor(). */
static inline Status print_reserve(Output *output, size_t size) {
    return output->buffered + size > OUTPUT_BUFFER ? output_flush(output) : STATUS_OK;
}

static inline char *print_cursor(const Output *output) {
    return output->buffer + output->buffered;
}

/* Keeps what was written from the cursor up to `end`. */
static inline void print_commit(Output *output, const char *end) {
    output->buffered = (size_t)(end - output->buffer);
}

/* A number, and the character that follows it. */
static inline Status print_number(Output *output, uint64_t number, char after) {
    TRY(print_reserve(output, DECIMAL_CAPACITY + 1));
    char *end = put_decimal(print_cursor(output), number);
    *end = after;
    print_commit(output, end + 1);
    return STATUS_OK;
}

/* Likewise for a label, in quotes if a field between such delimiters needs them. */
Status print_label(Output *output, Label label, char delimiter, char after);
