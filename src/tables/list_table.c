#include "tables/list_table.h"

#include "tables/comments.h"
#include "tables/headings.h"

static bool is_word(Span text) {
    return text.size && !is_number(text);
}

static Span without_number(Span text) {
    while (text.size && is_digit(text.at[text.size - 1])) text.size--;
    return text;
}

/* Whether a row is words above rows of numbers, or usual headings, and none of it comes again. */
static bool is_heading_row(const TableSample *sample, size_t index) {
    const Row own = *sample_row(sample, index);
    LabelSet words = {0};
    bool is_usual = true, has_numbered = false, has_numbers_only = true;
    for (unsigned column = 0; column < own.count; column++) {
        const Span text = row_text(&own, column);
        label_set_add(&words, text);
        is_usual &= is_usual_heading(without_number(text));
        has_numbered |= without_number(text).size < text.size;
    }
    HeadingPair pairs[MAX_PAIRS];
    is_usual |= find_heading_pairs(&own, pairs) && !pairs[0].is_numbered;
    const Span stem = without_number(row_text(&own, own.count - 1));
    for (size_t i = index + 1; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        if (row_key(row) == row_key(&own)) continue;
        for (unsigned column = 0; column < row->count; column++) {
            const Span text = row_text(row, column);
            has_numbers_only &= !is_word(text) || i < MIN(sample->count / 2, 4);
            if (is_word(text) && label_set_has(&words, text)) return false;
            if (has_numbered && span_equals(without_number(text), stem)) is_usual = false;
        }
    }
    return is_word(row_text(&own, 0)) && index + 1 < sample->count &&
           (is_usual || has_numbers_only || sample->table->expects_header);
}

/* Whether a row is Excel's "sep=;", or a phrase alone above labels that have no spaces. */
static bool is_phrase(const TableSample *sample, size_t index) {
    if (strncmp(sample->starts[index], "sep=", 4) == 0) return true;
    const Row *row = sample_row(sample, index);
    const Span text = row_text(row, 0);
    if (row_filled_fields(row) != 1 || !memchr(text.at, ' ', text.size)) return false;
    size_t plain = 0;
    for (size_t i = MAX(index + 1, MIN(sample->count / 2, 4)); i < sample->count; i++) {
        row = sample_row(sample, i);
        for (unsigned column = 0; column < row->count; column++, plain++)
            if (memchr(row->fields[column].text.at, ' ', row->fields[column].text.size)) return false;
    }
    return plain >= 10;
}

/* Such as "Graph 1, order 9." above lists with colons, or a name that a spreadsheet padded with delimiters.
 */
static bool is_list_title(const TableSample *sample, const ListStyle *style, size_t index) {
    Span head;
    const char *at = sample->starts[index];
    if (style->head_mark)
        return !split_head(at, style->head_mark, &head) && *style->head_mark != '\t' &&
               at[strcspn(at, " \n")] == ' ';
    return !style->is_bracketed &&
           (is_phrase(sample, index) || is_heading_row(sample, index) ||
            (index + 1 < sample->count && row_filled_fields(sample_row(sample, index)) == 1 &&
             is_heading_row(sample, index + 1)));
}

/* A line of counts could also be a vertex with one neighbour or none. */
static Status check_first_row(const TableSample *sample) {
    const Row *row = sample_row(sample, 0);
    uint64_t count;
    if (!sample->is_whole || row->count > 2 || !parse_id(row_text(row, 0), &count) ||
        count + 1 != sample->count || count < 3 || !sample_has_index(sample, 1, 0) ||
        sample->table->remarks.is_from_networkx)
        return STATUS_OK;
    return TEXT_FAIL(sample->table->text,
                     "either a vertex, or the count of the %" PRIu64
                     " lists below; pass --header no for a vertex, or --header yes to skip it",
                     count);
}

/* Rows such as "bucket<tab>a,b,c" would pass for groups of two. */
static Status check_group_style(const TableSample *sample, const ListStyle *style) {
    size_t mixed = 0;
    for (size_t i = sample->first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        const Span first = row_text(row, 0), second = row_text(row, 1);
        if (memchr(first.at, ',', first.size) || row->count > 2) return STATUS_OK;
        mixed += memchr(second.at, ',', second.size) != NULL;
    }
    const char *at = sample->starts[sample->count - 1];
    const bool has_colon = style->delimiter != '\t' && memmem(at, strcspn(at, ",;\n"), ": ", 2);
    if (2 * mixed < sample->count - sample->first + 1 && !has_colon) return STATUS_OK;
    return TEXT_FAIL(sample->table->text,
                     "the rows seem to start with a group's name, but must list only its members; remove "
                     "that column, or pass --delimiter if it is a member");
}

static Status lay_out(ListTable *list, TableSample *sample, const ImportSettings *settings) {
    Table *table = &list->table;
    if (!sample->count) return TEXT_FAIL(table->text, "the file is empty, or has only comments");
    list->style = settings->delimiter ? (ListStyle){.delimiter = table->delimiter} : find_list_style(sample);
    if (settings->header == HEADER_PRESENT) {
        sample->header = 0;
        sample->first = 1;
    } else if (settings->header == HEADER_DETECT) {
        while (sample->first + 1 < MIN(sample->count, MAX_TITLE_LINES) &&
               is_list_title(sample, &list->style, sample->first))
            sample->first++;
        if (list->has_heads) TRY(check_first_row(sample));
    }
    if (!list->has_heads && !settings->delimiter && !list->style.is_bracketed)
        TRY(check_group_style(sample, &list->style));
    if (sample->first) table->header_key = row_key(sample_row(sample, sample->first - 1));
    table_study_labels(sample);
    return STATUS_OK;
}

/* Whether an entry that starts with a comment mark ends its row. */
static bool starts_comment(const Table *table, Span text) {
    return text.size == 1 || is_blank(text.at[1]) || (table->has_ids && !starts_with_error_value(text.at));
}

static Status read_entries(ListTable *list, uint64_t place, uint64_t most) {
    Table *table = &list->table;
    Text *text = table->text;
    const bool is_stripped = list->style.head_mark || list->style.is_bracketed;
    if (is_stripped) text->at += strspn(text->at, " [{");
    if (list->style.is_bracketed) text->at += *text->at == '(';
    for (bool is_last = false; !is_last && place < most;) {
        Field field;
        TRY(field_read(text, list->style.delimiter, &field, &is_last));
        if (is_stripped && !field.is_quoted)
            field.text = strip_entry(list->style.is_bracketed ? span_strip(field.text, ")") : field.text);
        if (!field.text.size && !place && list->has_heads)
            return TEXT_FAIL(text, "the row's first entry, its vertex, is empty");
        if (!field.text.size) continue;
        const bool is_marked = !field.is_quoted && is_comment_mark(*field.text.at);
        if (is_marked && starts_comment(table, field.text)) break;
        if (is_marked) TRY(check_marked_label(table, field.text));
        /* Data frames pad their shorter rows. */
        if (place && !field.is_quoted && list->style.delimiter != BLANKS && is_missing_value(field.text)) {
            list->padding++;
            continue;
        }
        list->has_pair |= place > 0;
        TRY(list->read(list->state, field, place++));
    }
    return STATUS_OK;
}

static Status read_multiline_row(ListTable *list) {
    Text *text = list->table.text;
    if (list->owed) {
        list->owed--;
        return read_entries(list, 1, 2);
    }
    TRY(read_entries(list, 0, 1));
    const char *at = text->at;
    return scan_number(&at, &list->owed) && *at == '\n'
               ? STATUS_OK
               : text_expected(text, text->at, "the vertex's degree");
}

static Status read_row(ListTable *list) {
    Text *text = list->table.text;
    if (list->style.is_multiline) return read_multiline_row(list);
    if (!list->style.head_mark) return read_entries(list, 0, UINT64_MAX);
    Span head;
    const char *rest = split_head(text->at, list->style.head_mark, &head);
    if (!rest) {
        head = strip_entry((Span){text->at, strcspn(text->at, "\n")});
        if (memchr(head.at, list->style.delimiter, head.size))
            return TEXT_FAIL(text, "the row lacks the '%s' that follows the vertex in the others",
                             list->style.head_mark);
        return head.size ? list->read(list->state, (Field){head, false}, 0) : STATUS_OK;
    }
    TRY(list->read(list->state, (Field){head, false}, 0));
    text->at = rest;
    return read_entries(list, 1, UINT64_MAX);
}

static bool repeats_header(Table *table) {
    const Text *text = table->text;
    if (!table->header_key || !row_split(text->at, text->last, table->delimiter, &table->row) ||
        row_key(&table->row) != table->header_key)
        return false;
    table_drop_repeated_header(table);
    return true;
}

static Status read_rows(void *state) {
    ListTable *list = state;
    Table *table = &list->table;
    for (const char *at; (at = text_line(table->text));) {
        bool is_comment = false;
        if (starts_with_mark(at)) TRY(judge_marked_line(table, &is_comment));
        if (is_comment || at[strspn(at, " \t,;|")] == '\n' || repeats_header(table)) continue;
        if (strncmp(at, "```", 3) == 0)
            return TEXT_FAIL(table->text, "a Markdown fence is no row; remove it");
        table->rows++;
        TRY(read_row(list));
    }
    TRY(table->text->status);
    return list->owed
               ? TEXT_FAIL(table->text, "truncated: the last vertex lacks %" PRIu64 " of its neighbours",
                           list->owed)
               : STATUS_OK;
}

Status list_table_read(Reading *reading, ListTable *list) {
    TableSample sample;
    TRY(parts_sample(reading, TABLE_OF_LISTS, &list->parts, &list->table, &sample));
    TRY(lay_out(list, &sample, reading->settings));
    TRY(table_graph_open(reading, &list->table, &list->graph));
    TRY(parts_read(&list->parts, &sample, read_rows, list));
    if (!list->has_pair && list->table.rows)
        monitor_notice(reading->context->monitor,
                       "%s: no row has two entries, so there is no edge (see --delimiter)",
                       reading_name(reading));
    if (list->padding)
        monitor_notice(reading->context->monitor,
                       "%s: %" PRIu64 " cells such as NA are taken as empty; quote a name that is spelled so",
                       reading_name(reading), list->padding);
    return STATUS_OK;
}
