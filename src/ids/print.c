#include "ids/print.h"

#include "input/row.h"

Status print_label(Output *output, Label label, char delimiter, char after) {
    if (!label.name.at) return print_number(output, label.id, after);
    TRY(print_reserve(output, 2 * label.name.size + 3));
    char *at = print_cursor(output);
    const bool is_quoted = name_needs_quotes(label.name, delimiter);
    if (is_quoted) *at++ = '"';
    for (size_t i = 0; i < label.name.size; i++) {
        if (is_quoted && label.name.at[i] == '"') *at++ = '"';
        *at++ = label.name.at[i];
    }
    if (is_quoted) *at++ = '"';
    *at++ = after;
    print_commit(output, at);
    return STATUS_OK;
}
