#include "tables/sample.h"

#include "tables/comments.h"

static bool is_comment_line(const char *at) {
    return starts_with_mark(at) && !starts_with_error_value(skip_blanks(at));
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

static bool is_marked_pair(const char *at) {
    at = skip_blanks(at);
    const char *gap = at + strcspn(at, " \t,;|\n");
    return is_marked_name(at) && *gap != '\n' && is_marked_name(skip_blanks(gap + 1));
}

/* Returns where it stopped. */
static const char *collect_rows(TableSample *sample) {
    const Text *text = sample->table->text;
    const char *at = text->at;
    while (at <= text->last && sample->count < SAMPLE_ROWS) {
        const bool is_row =
            !is_blank_line(at) && (!is_comment_line(at) || (sample->is_marked && is_marked_name(at)));
        if (is_row) sample->starts[sample->count++] = at;
        if (!sample->count && starts_with_mark(at) && !sample->is_marked)
            remarks_add(&sample->table->remarks, at);
        sample->has_marked_pair |= is_marked_pair(at);
        at = is_row ? after_row(at, text->last) : (const char *)rawmemchr(at, '\n') + 1;
    }
    return at;
}

Status sample_take(Table *table, TableSample *sample) {
    Text *text = table->text;
    *sample = (TableSample){.table = table};
    for (const char *at; (at = text_line(text));) {
        if (is_blank_line(at)) continue;
        if (is_comment_line(at) && !is_marked_name(skip_blanks(at))) {
            remarks_add(&table->remarks, at);
            continue;
        }
        TRY(text_look_ahead(text));
        at = collect_rows(sample);
        sample->is_marked = !sample->count && sample->has_marked_pair;
        if (sample->is_marked) at = collect_rows(sample);
        sample->is_whole = text->is_over && at > text->last;
        sample->header = sample->count;
        if (sample->count) return STATUS_OK;
        while (rawmemchr(text->at, '\n') != text->last) text_line(text);
    }
    sample->is_whole = true;
    return text->status;
}

void sample_add_remark(TableSample *sample) {
    memmove(sample->starts + 1, sample->starts, sample->count * sizeof *sample->starts);
    sample->starts[0] = sample->table->remarks.last;
    sample->header = ++sample->count;
}

void sample_drop_remark(TableSample *sample) {
    sample->header = --sample->count;
    memmove(sample->starts, sample->starts + 1, sample->count * sizeof *sample->starts);
    sample->starts[sample->count] = NULL;
}

const Row *sample_row(const TableSample *sample, size_t index) {
    assert(index < sample->count);
    Table *table = sample->table;
    const char *start = sample->starts[index];
    const char *last = start == table->remarks.last ? rawmemchr(start, '\n') : table->text->last;
    if (!row_split(start, last, table->delimiter, &table->row)) table->row.count = 0;
    return &table->row;
}

void sample_collect(const TableSample *sample, size_t first, unsigned column, LabelSet *labels) {
    for (size_t i = first; i < sample->count; i++) label_set_add(labels, sample_cell(sample, i, column));
}

size_t sample_overlap(const TableSample *sample, size_t first, unsigned a, unsigned b) {
    LabelSet labels = {0};
    sample_collect(sample, first, a, &labels);
    size_t count = 0;
    for (size_t i = first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        count += label_set_has(&labels, row_text(row, b)) && !span_equals(row_text(row, a), row_text(row, b));
    }
    return count;
}

bool sample_row_recurs(const TableSample *sample, size_t index) {
    const unsigned *columns = sample->table->columns;
    const Row *row = sample_row(sample, index);
    const Span own[2] = {row_text(row, columns[0]), row_text(row, columns[1])};
    for (size_t i = index + 1; i < sample->count; i++) {
        row = sample_row(sample, i);
        const Span other[2] = {row_text(row, columns[0]), row_text(row, columns[1])};
        if (span_equals(own[0], other[0]) && span_equals(own[1], other[1])) continue;
        for (unsigned pair = 0; pair < 4; pair++)
            if (own[pair / 2].size && span_equals(own[pair / 2], other[pair % 2])) return true;
    }
    return false;
}

bool sample_has_index(const TableSample *sample, size_t first, unsigned column) {
    uint64_t start = 0, id;
    for (size_t i = first; i < sample->count; i++) {
        if (!parse_id(sample_cell(sample, i, column), &id)) return false;
        if (i == first) start = id;
        if (start > 1 || id != start + (i - first)) return false;
    }
    return first < sample->count;
}

void sample_skip_to_data(const TableSample *sample) {
    Table *table = sample->table;
    Text *text = table->text;
    size_t passed = sample_has_remark(sample);
    if (passed == sample->count) return;
    if (passed >= sample->first) {
        text_unread_line(text);
        return;
    }
    while (passed < sample->first) {
        if (text->at == sample->starts[passed] && passed++ != sample->header) {
            table->rows_dropped++;
            TABLE_NOTICE(table, text->line, " is skipped as %s",
                         passed > sample->header ? "part of the header; if it is data, pass --header yes"
                                                 : "a title");
        }
        if (passed < sample->first) text_line(text);
    }
    if (!sample_row(sample, sample->first - 1)->count) return;
    text->at = table->row.end;
    text->line += table->row.extra_lines;
}
