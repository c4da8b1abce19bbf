#include "tables/table.h"

#include "ids/labels.h"
#include "reading/reading.h"
#include "tables/columns.h"
#include "tables/preamble.h"

#include <inttypes.h>

static uint64_t key_of(const Table *table, const Row *row) {
    uint64_t key = 0;
    for (unsigned side = 0; side < 2; side++) {
        const unsigned column = table->columns[side];
        key = 3 * key + label_key((Label){.name = row_text(row, column)}) +
              (column < row->count && row->fields[column].is_quoted);
    }
    return key;
}

static void take_header(const TableSample *sample, size_t header, bool keeps_columns) {
    Table *table = sample->table;
    const Row *row = sample_row(sample, header);
    if (!keeps_columns && !row_text(row, table->columns[0]).size)
        for (unsigned side = 0; side < 2; side++) table->columns[side]++;
    table->has_headings = count_numbers(table, row) == 0;
    table->headings_key = key_of(table, row);
}

static bool has_decimal_ids(const TableSample *sample, size_t first) {
    bool has_decimals = false;
    for (size_t i = first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        for (unsigned side = 0; side < 2; side++) {
            const Span text = row_text(row, sample->table->columns[side]);
            uint64_t id;
            if (parse_id(text, &id)) continue;
            const bool is_decimal =
                memchr(text.at, '.', text.size) || (text.size && memchr(text.at + 1, '+', text.size - 1));
            if (!is_decimal || parse_number(text, &id) != NUMBER_WHOLE) return false;
            has_decimals = true;
        }
    }
    return has_decimals;
}

/* Whether the first row is "n m", and m rows of ids up to n follow, as far as the sample shows. */
static bool may_start_with_counts(const TableSample *sample) {
    const Row *row = sample_row(sample, 0);
    uint64_t vertices, edges, id;
    if (row->count != 2 || !parse_id(row_text(row, 0), &vertices) || !parse_id(row_text(row, 1), &edges))
        return false;
    if (sample->is_whole ? edges != sample->count - 1 : edges < sample->count) return false;
    for (size_t i = 1; i < sample->count; i++) {
        row = sample_row(sample, i);
        for (unsigned side = 0; side < 2; side++)
            if (!parse_id(row_text(row, side), &id) || id > vertices) return false;
    }
    return edges > 0;
}

/* Says so where the first row of an edge list could as well be a header. */
static void note_doubtful_first_row(const TableSample *sample, size_t first) {
    const Text *text = sample->table->text;
    const bool may_be_headings = first + 2 < sample->count &&
                                 !count_numbers(sample->table, sample_row(sample, first)) &&
                                 !sample_row_recurs(sample, first, 0);
    if (!may_be_headings && !may_start_with_counts(sample)) return;
    monitor_notice(text->arena.context->monitor,
                   "%s: line %" PRIu64 " is read as an edge; if it holds %s, pass --header yes",
                   text_name(text), text->line + 1,
                   may_be_headings ? "headings" : "the numbers of vertices and edges");
}

/* Rows of ids in many widths suggest adjacency lists, of which an edge list would keep one neighbour each. */
static void note_ragged_rows(const TableSample *sample, size_t first) {
    unsigned least = MAX_COLUMNS, most = 0;
    for (size_t i = first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        uint64_t id;
        if (!parse_id(row_text(row, row->count - 1), &id)) return;
        least = MIN(least, row->count);
        most = MAX(most, row->count);
    }
    if (most < least + 2) return;
    const Text *text = sample->table->text;
    monitor_notice(text->arena.context->monitor,
                   "%s: rows have from %u to %u columns, but each is read as one edge", text_name(text),
                   least, most);
}

/* Moves to just before the sample's row `first`, and reports the rows passed but for `header`. */
static void skip_to_data(const TableSample *sample, size_t first, size_t header) {
    Text *text = sample->table->text;
    size_t passed = 0;
    while (passed < first) {
        if (text->at == sample->starts[passed] && passed++ != header)
            monitor_notice(text->arena.context->monitor, "%s: line %" PRIu64 " is skipped as %s",
                           text_name(text), text->line,
                           passed > header ? "part of the header; if it is data, pass --header yes"
                                           : "a title");
        if (passed < first) text_line(text);
    }
    if (!first) {
        text_unread_line(text);
    } else if (sample_row(sample, first - 1)->count) {
        text->at = sample->table->row.end;
        text->line += sample->table->row.extra_lines;
    }
}

Status table_open(Text *text, TableKind kind, const ImportSettings *settings, Table *table) {
    *table = (Table){.text = text, .delimiter = BLANKS, .columns = {0, 1}};
    TableSample sample;
    TRY(sample_take(table, kind, &sample));
    TRY(choose_delimiter(&sample, settings->delimiter));
    default_columns(&sample);
    size_t header = sample.count;
    if (settings->columns) TRY(choose_columns(&sample, settings->columns, &header));
    if (header == sample.count) header = find_header(&sample, settings);
    if (header < sample.count) take_header(&sample, header, settings->columns != NULL);
    const size_t first = find_data(&sample, header, settings);
    table->has_decimal_ids = has_decimal_ids(&sample, first);
    skip_to_data(&sample, first, header);
    if (kind == TABLE_OF_EDGES && header == sample.count && settings->header == HEADER_DETECT)
        note_doubtful_first_row(&sample, first);
    if (kind == TABLE_OF_EDGES && header == sample.count && !settings->columns)
        note_ragged_rows(&sample, first);
    return STATUS_OK;
}

/* Below a CSV header, "#tag,#other" is an edge between hashtags. */
static bool is_comment(const Table *table, const char *at) {
    at = skip_blanks(at);
    if (!is_comment_mark(*at)) return false;
    if (!table->has_headings || table->delimiter == BLANKS || is_blank(at[1]) || is_digit(at[1])) return true;
    return !memchr(at, table->delimiter, strcspn(at, "\n"));
}

Status table_read(Table *table, Field fields[2], bool *is_data) {
    Text *text = table->text;
    Row *row = &table->row;
    *is_data = false;
    if (is_comment(table, text->at)) return STATUS_OK;
    /* Spaces among a file's tabs. */
    const bool is_retyped = table->delimiter == '\t' && text->at[strcspn(text->at, "\t\"\n")] == '\n';
    TRY(row_read(text, is_retyped ? BLANKS : table->delimiter, row));
    if (!row_filled_fields(row)) return STATUS_OK;
    if (!row_has_both(row, table->columns) || (is_retyped && row->count != table->width))
        return TEXT_FAIL(
            text, "a row needs entries in both column %u and column %u (see --delimiter and --columns)",
            table->columns[0] + 1, table->columns[1] + 1);
    for (unsigned side = 0; side < 2; side++) fields[side] = row->fields[table->columns[side]];
    *is_data = !table->has_headings || key_of(table, row) != table->headings_key;
    if (!*is_data && !table->has_repeated_header)
        monitor_notice(text->arena.context->monitor,
                       "%s: line %" PRIu64 " repeats the header; such rows are skipped", text_name(text),
                       text->line);
    table->has_repeated_header |= !*is_data;
    return STATUS_OK;
}
