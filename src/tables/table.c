#include "tables/table.h"

#include "base/random.h"
#include "tables/columns.h"
#include "tables/comments.h"
#include "tables/delimiter.h"
#include "tables/preamble.h"

/* Headings may come again in other letter case. */
static uint64_t heading_key(Span text) {
    uint64_t key = text.size;
    for (size_t i = 0; i < MIN(text.size, COLUMN_NAME_CAPACITY); i++)
        key = (key ^ ((uint8_t)text.at[i] | (text.at[i] >= 'A' && text.at[i] <= 'Z' ? 0x20U : 0))) *
              0x100000001B3;
    return key;
}

uint64_t row_key(const Row *row) {
    uint64_t key = 0;
    for (unsigned column = 0; column < row->count; column++)
        key = mix64(key + heading_key(row_text(row, column)));
    return key | 1;
}

static uint64_t chosen_key(const Table *table, const Row *row) {
    uint64_t key = 0;
    for (unsigned side = 0; side < 2; side++) {
        const unsigned column = table->columns[side];
        key = mix64(key + heading_key(row_text(row, column))) +
              (column < row->count && row->fields[column].is_quoted);
    }
    return key;
}

static bool is_decimal_id(Span text) {
    uint64_t id;
    const bool is_decimal =
        memchr(text.at, '.', text.size) || (text.size && memchr(text.at + 1, '+', text.size - 1));
    return is_decimal && parse_number(text, &id) == NUMBER_WHOLE;
}

void table_study_labels(const TableSample *sample) {
    Table *table = sample->table;
    const bool is_list = table->kind == TABLE_OF_LISTS;
    const unsigned sides = table->kind == TABLE_OF_EDGES ? 2 : 1;
    bool has_decimals = false;
    table->has_ids = true;
    table->has_marked_names |= sample->is_marked;
    for (size_t i = sample->first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        for (unsigned k = 0; k < (is_list ? row->count : sides); k++) {
            const unsigned column = is_list ? k : table->columns[k];
            const Span text = row_text(row, column);
            uint64_t id;
            if (!text.size) continue;
            label_set_add(&table->first_labels, text);
            if (parse_id(text, &id)) continue;
            has_decimals = true;
            table->has_ids &= is_decimal_id(text);
            table->has_marked_names |= !row->fields[column].is_quoted && is_marked_name(text.at);
        }
    }
    table->has_decimal_ids = table->has_ids && has_decimals;
    table->has_marked_names |= !table->has_ids && sample->has_marked_pair;
}

/* A delimiter inside a name shifts the fields after it. That shows in the width unless the row ends in free
 * text. */
static unsigned find_most_fields(const TableSample *sample, unsigned headings) {
    const Table *table = sample->table;
    if (table->has_ids || sample->first == sample->count) return 0;
    size_t fitting = 0, numbers = 0;
    for (size_t i = sample->first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        fitting += row->count == headings;
        numbers += row->count == headings && is_number(row_text(row, headings - 1));
    }
    const bool ends_in_label = MAX(table->columns[0], table->columns[1]) + 1 == headings;
    return fitting && (ends_in_label || numbers == fitting) ? headings : 0;
}

Status table_sample(Text *text, TableKind kind, const ImportSettings *settings, Table *table,
                    TableSample *sample) {
    *table = (Table){.text = text,
                     .kind = kind,
                     .delimiter = BLANKS,
                     .columns = {0, 1},
                     .family_columns = {NO_COLUMN, NO_COLUMN},
                     .node_column = NO_COLUMN};
    TRY(filter_parse(text->arena.context, settings->where, &table->filter));
    TRY(sample_take(table, sample));
    const bool has_only_comments = !sample->count;
    if (has_only_comments && !table->remarks.last[0]) return STATUS_OK;
    if (has_only_comments) sample_add_remark(sample);
    TRY(choose_delimiter(sample, settings->delimiter));
    default_columns(sample);
    if (has_only_comments) sample_drop_remark(sample);
    return STATUS_OK;
}

Status table_lay_out(TableSample *sample, const ImportSettings *settings) {
    Table *table = sample->table;
    TRY(take_numbered_columns(sample, settings->columns));
    find_header(sample, settings);
    if (!sample->count) return TEXT_FAIL(table->text, "the file is empty, or has only comments");
    TRY(choose_columns(sample, settings->columns));
    if (settings->header == HEADER_DETECT && !sample_has_remark(sample)) pass_subheading(sample);
    table_study_labels(sample);
    if (sample->header == sample->count) return STATUS_OK;
    const Row *header = sample_row(sample, sample->header);
    table->has_headings = count_numbers(table, header) == 0;
    table->headings_key = chosen_key(table, header);
    table->heading_initial = (char)(*row_text(header, table->columns[0]).at | 0x20);
    table->header_key = row_key(header);
    table->most_fields = table->has_headings ? find_most_fields(sample, header->count) : 0;
    return STATUS_OK;
}

Status table_open(Text *text, TableKind kind, const ImportSettings *settings, Table *table) {
    TableSample sample;
    TRY(table_sample(text, kind, settings, table, &sample));
    TRY(table_lay_out(&sample, settings));
    sample_skip_to_data(&sample);
    return STATUS_OK;
}

void table_drop_repeated_header(Table *table) {
    if (!table->has_repeated_header)
        TABLE_NOTICE(table, table->text->line, " repeats the header; %s", "such rows are skipped");
    table->has_repeated_header = true;
    table->rows_dropped++;
}

static bool repeats_header(Table *table) {
    const Row *row = &table->row;
    const Span first = row_text(row, table->columns[0]);
    if (!(table->has_headings && first.size && (*first.at | 0x20) == table->heading_initial &&
          chosen_key(table, row) == table->headings_key) &&
        !(table->header_key && !row_text(row, 0).size && row_key(row) == table->header_key))
        return false;
    table_drop_repeated_header(table);
    return true;
}

static Status check_width(Table *table, bool is_retyped) {
    const Row *row = &table->row;
    const unsigned *columns = table->columns;
    const bool may_lack_second = table->kind == TABLE_OF_MEMBERSHIPS && row->cells > columns[1];
    if (!row_text(row, columns[0]).size || !(may_lack_second || row_text(row, columns[1]).size) ||
        (is_retyped && row->count != table->width))
        return TEXT_FAIL(
            table->text,
            "a row needs entries in both column %u and column %u (see --delimiter and --columns)",
            columns[0] + 1, columns[1] + 1);
    const Span extra =
        row_text(row, table->most_fields ? table->most_fields : MAX(columns[0], columns[1]) + 1);
    if (!extra.size || is_comment_mark(*extra.at)) return STATUS_OK;
    if (table->most_fields)
        return TEXT_FAIL(table->text,
                         "the row has %u fields, but the header has %u; quote a name that holds the "
                         "delimiter, or for lists of neighbours pass --from adjacency",
                         row->count, table->most_fields);
    if (table->width == 2 && !table->has_wider_row)
        TABLE_NOTICE(table, table->text->line, " has %u columns where most have 2, but only two are read",
                     row->count);
    table->has_wider_row = true;
    return STATUS_OK;
}

Status table_read(Table *table, Field fields[2], RowKind *kind) {
    Text *text = table->text;
    const Row *row = &table->row;
    *kind = ROW_SKIPPED;
    bool is_comment = false, passes = true;
    if (starts_with_mark(text->at)) TRY(judge_marked_line(table, &is_comment));
    if (is_comment) return STATUS_OK;
    /* Spaces among a file's tabs. */
    const bool is_retyped = table->delimiter == '\t' && text->at[strcspn(text->at, "\t\"\n")] == '\n' &&
                            table->width > 1 && table->kind != TABLE_OF_VERTICES;
    TRY(row_read(text, is_retyped ? BLANKS : table->delimiter, &table->row));
    if (!row_filled_fields(row) || repeats_header(table)) return STATUS_OK;
    table->rows++;
    if (row_text(row, table->node_column).size && !row_text(row, table->columns[0]).size) {
        fields[0] = row->fields[table->node_column];
        *kind = ROW_OF_NODE;
        return STATUS_OK;
    }
    TRY(check_width(table, is_retyped));
    for (unsigned side = 0; side < 2; side++) {
        fields[side] =
            table->columns[side] < row->count ? row->fields[table->columns[side]] : (Field){{"", 0}, false};
        if (fields[side].text.size && !fields[side].is_quoted && is_comment_mark(*fields[side].text.at))
            TRY(check_marked_label(table, fields[side].text));
    }
    if (table->filter.count) TRY(filter_test(&table->filter, text, table->delimiter, row, &passes));
    table->rows_dropped += !passes;
    *kind = passes ? ROW_PASSED : ROW_FAILED;
    return STATUS_OK;
}
