#include "tables/sample.h"

#include "reading/reading.h"

static bool is_comment_line(const char *at) {
    return is_comment_mark(*skip_blanks(at));
}

static bool is_blank_line(const char *at) {
    return at[strspn(at, " \t,;|")] == '\n';
}

/* Where the next row starts, whatever the delimiter: a quoted field may span lines. */
static const char *after_row(const char *at, const char *last) {
    const char *line_end = rawmemchr(at, '\n');
    for (bool is_quoted = false; at <= last; at++) {
        if (*at == '"') is_quoted = !is_quoted && (at[-1] == '"' || strchr("\n\t,;|", at[-1]));
        if (*at == '\n' && !is_quoted) return at + 1;
    }
    return line_end + 1;
}

Status sample_take(Table *table, TableKind kind, TableSample *sample) {
    Text *text = table->text;
    const char *at;
    while ((at = text_line(text)) && (is_blank_line(at) || is_comment_line(at))) continue;
    TRY(text->status);
    if (!at) return TEXT_FAIL(text, "the file is empty, or has only comments");
    TRY(text_look_ahead(text));
    *sample = (TableSample){.table = table, .kind = kind};
    for (at = text->at; at <= text->last && sample->count < SAMPLE_ROWS; at = after_row(at, text->last))
        if (!is_blank_line(at) && !is_comment_line(at)) sample->starts[sample->count++] = at;
    sample->is_whole = text->is_over && at > text->last;
    return STATUS_OK;
}

const Row *sample_row(const TableSample *sample, size_t index) {
    Table *table = sample->table;
    if (!row_split(sample->starts[index], table->text->last, table->delimiter, &table->row))
        table->row.count = 0;
    return &table->row;
}

bool sample_row_recurs(const TableSample *sample, size_t index, size_t stem) {
    const unsigned *columns = sample->table->columns;
    const Row *row = sample_row(sample, index);
    const Span own[2] = {row_text(row, columns[0]), row_text(row, columns[1])};
    for (size_t i = index + 1; i < sample->count; i++) {
        row = sample_row(sample, i);
        const Span other[2] = {row_text(row, columns[0]), row_text(row, columns[1])};
        if (span_equals(own[0], other[0]) && span_equals(own[1], other[1])) continue;
        for (unsigned pair = 0; pair < 4; pair++) {
            const Span a = own[pair / 2], b = other[pair % 2];
            if (stem ? b.size > stem && memcmp(a.at, b.at, stem) == 0 : span_equals(a, b)) return true;
        }
    }
    return false;
}
