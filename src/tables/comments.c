#include "tables/comments.h"

static const char *const ERROR_VALUES[] = {"#DIV/0!", "#N/A",    "#NAME?",  "#NULL!",  "#NUM!",
                                           "#REF!",   "#VALUE!", "#SPILL!", "#CALC!",  "#ERROR!",
                                           "#NV",     "#WERT!",  "#BEZUG!", "#VALEUR!"};

bool starts_with_error_value(const char *at) {
    for (size_t i = 0; *at == '#' && i < COUNT_OF(ERROR_VALUES); i++) {
        const size_t size = strlen(ERROR_VALUES[i]);
        if (strncmp(at, ERROR_VALUES[i], size) == 0 && strchr(" \t,;|\"\n", at[size])) return true;
    }
    return false;
}

/* KONECT starts with "% bip|sym|asym ..." and "% rows left right", SNAP has "# Nodes: n Edges: rows", and
 * networkx dates its adjacency lists with "# GMT ...". */
void remarks_add(Remarks *remarks, const char *at) {
    at = skip_blanks(at) + 1;
    const size_t size = strcspn(at, "\n");
    if (at[strspn(at, " \t#%-=")] != '\n') {
        const size_t kept = size + 2 <= REMARK_CAPACITY ? size : 0;
        memcpy(remarks->last, at, kept);
        memcpy(remarks->last + kept, "\n", 2);
    }
    at = skip_blanks(at);
    uint64_t count;
    if (remarks->follows_konect_line && scan_number(&at, &count)) remarks->announced_rows = count;
    const Span word = scan_word(&at);
    remarks->is_bipartite |= span_is(word, "bip");
    remarks->is_from_networkx |= span_is(word, "GMT");
    remarks->follows_konect_line = span_is(word, "bip") || span_is(word, "sym") || span_is(word, "asym");
    if (span_is(word, "Nodes:") && scan_number(&at, &count) && span_is(scan_word(&at), "Edges:") &&
        scan_number(&at, &count))
        remarks->announced_rows = count;
}

static bool has_shape_of_row(const Table *table, const Row *row) {
    if (table->kind == TABLE_OF_LISTS) return row->count > 0;
    return row_has_both(row, table->columns) && (table->delimiter != BLANKS || row->count == table->width);
}

static void drop_commented_row(Table *table) {
    table->rows_dropped++;
    if (table->commented_line) return;
    table->commented_line = table->text->line;
    TABLE_NOTICE(table, table->text->line,
                 " is skipped as a comment, as are any like it; quote a name that starts with %c",
                 *skip_blanks(table->text->at));
}

Status judge_marked_line(Table *table, bool *is_comment) {
    const Text *text = table->text;
    const char *at = skip_blanks(text->at), *end = rawmemchr(at, '\n');
    Row *row = &table->row;
    *is_comment = !starts_with_error_value(at);
    if (!*is_comment || !is_marked_name(at)) return STATUS_OK;
    const size_t size = (size_t)(end - at);
    if (table->has_headings && strncmp(at + 1, table->remarks.last, size) == 0) return STATUS_OK;
    if (!row_split(at + 1, end, table->delimiter, row) || !has_shape_of_row(table, row)) return STATUS_OK;
    const bool is_own_known = label_set_has(&table->first_labels, row_text(row, 0));
    const Span other = row_text(row, table->columns[1]);
    const bool is_other_known =
        label_set_has(&table->first_labels, other) || (table->has_ids && is_number(other));
    const bool is_below_header =
        table->has_headings && table->delimiter != BLANKS && !(table->has_ids && is_digit(at[1]));
    if (table->has_marked_names || is_below_header) {
        *is_comment = false;
        if (is_own_known && !table->has_marked_names && !table->has_marked_row)
            TABLE_NOTICE(table, text->line, " is read as a row; a comment needs a space after its %c", *at);
        table->has_marked_row |= is_own_known;
    } else if (is_other_known && !is_own_known && !table->has_ids) {
        return TEXT_FAIL(text,
                         "this is either a comment or a row whose first name starts with %c; put a space "
                         "after the %c for a comment, or quote the name",
                         *at, *at);
    } else if (table->rows || is_own_known || is_other_known) {
        drop_commented_row(table);
    }
    return STATUS_OK;
}

Status check_marked_label(Table *table, Span label) {
    if (starts_with_error_value(label.at))
        return TEXT_FAIL(table->text, "'%.*s' is a spreadsheet's error value, which names no vertex",
                         SHOWN(label));
    if (label.size < 2 || !is_marked_name(label.at)) return STATUS_OK;
    table->has_marked_names = true;
    if (!table->commented_line) return STATUS_OK;
    return TEXT_FAIL(
        table->text,
        "'%.*s' is a name, so line %" PRIu64
        " may be a row and not a comment; quote such names, or put a space after a comment's mark",
        SHOWN(label), table->commented_line);
}
