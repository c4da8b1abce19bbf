#include "tables/preamble.h"

#include "reading/reading.h"
#include "tables/columns.h"

unsigned count_numbers(const Table *table, const Row *row) {
    return (unsigned)is_number(row_text(row, table->columns[0])) +
           is_number(row_text(row, table->columns[1]));
}

bool has_word_above_numbers(const TableSample *sample, size_t index, unsigned column) {
    const Span own = sample_cell(sample, index, column);
    if (is_missing_value(own) || is_number(own) || *own.at == '#') return false;
    size_t numbers = 0;
    for (size_t i = index + 1; i < sample->count; i++) {
        const Span below = sample_cell(sample, i, column);
        if (!is_missing_value(below) && !is_number(below) && !span_equals(below, own)) return false;
        numbers += is_number(below);
    }
    return numbers > 0;
}

static bool has_digit(Span text) {
    for (size_t i = 0; i < text.size; i++)
        if (is_digit(text.at[i])) return true;
    return false;
}

bool has_word_above_codes(const TableSample *sample, size_t index, unsigned column) {
    const Span own = sample_cell(sample, index, column);
    for (size_t i = index + 1; i < sample->count; i++) {
        const Span below = sample_cell(sample, i, column);
        if (!has_digit(below) && !span_equals(below, own)) return false;
    }
    return own.size && !has_digit(own) && index + 3 < sample->count;
}

static bool heads_any_numbers(const TableSample *sample, size_t index) {
    const unsigned count = sample_row(sample, index)->count, *columns = sample->table->columns;
    for (unsigned column = 0; column < count; column++)
        if (column != columns[0] && column != columns[1] && has_word_above_numbers(sample, index, column))
            return true;
    return false;
}

/* Whether later rows have labels of the same make as a numbered pair: node3 below node1 and node2. */
static bool stem_recurs(const TableSample *sample, size_t index, const HeadingPair *pair) {
    const Span own = sample_cell(sample, index, pair->columns[0]);
    for (size_t i = index + 1; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        if (span_equals(own, row_text(row, pair->columns[0]))) continue;
        for (unsigned side = 0; side < 2; side++) {
            const Span other = row_text(row, pair->columns[side]);
            const bool is_as_long =
                pair->rank >= PAIR_OF_IDS ? other.size == own.size : other.size >= own.size;
            if (is_as_long && memcmp(own.at, other.at, own.size - 1) == 0) return true;
        }
    }
    return false;
}

static bool has_edge_headings(const TableSample *sample, size_t index) {
    Table *table = sample->table;
    HeadingPair rival;
    const HeadingPair pair = best_heading_pair(sample, index, &rival);
    if (!pair.rank) return false;
    const unsigned before[2] = {table->columns[0], table->columns[1]};
    memcpy(table->columns, pair.columns, sizeof before);
    bool is_header = !sample_row_recurs(sample, index);
    if (is_header && pair.is_numbered && index + 1 == sample->count) is_header = pair.rank >= PAIR_OF_NAMES;
    if (is_header && pair.is_numbered && stem_recurs(sample, index, &pair))
        is_header = heads_any_numbers(sample, index);
    memcpy(table->columns, before, sizeof before);
    return is_header;
}

static bool has_known_headings(const TableSample *sample, size_t index, const char *given) {
    const Table *table = sample->table;
    const Row *row = sample_row(sample, index);
    unsigned columns[2];
    if (names_headings(table, given)) return has_named_headings(table, row, given);
    if (table->kind == TABLE_OF_WEIGHTS) return find_weight_headings(row, columns);
    if (table->kind == TABLE_OF_EDGES) return has_edge_headings(sample, index);
    return find_membership_headings(row, columns) && !sample_row_recurs(sample, index);
}

static bool has_words_above_ids(const TableSample *sample, size_t index) {
    const unsigned *columns = sample->table->columns;
    return has_word_above_numbers(sample, index, columns[0]) &&
           has_word_above_numbers(sample, index, columns[1]);
}

/* A data frame's index has no heading, and its columns may be headed 0 and 1. A row that only lacks its first
 * name has labels that come again, or numbers of other kinds. */
static bool heads_data_frame(const TableSample *sample) {
    const unsigned first = sample->table->columns[0];
    const Row row = *sample_row(sample, 0);
    if (row_text(&row, first).size || row_filled_fields(&row) < 2) return false;
    bool is_counting = true, has_numbers = false;
    for (unsigned column = first + 1; column < row.count; column++) {
        uint64_t number;
        is_counting &= parse_id(row_text(&row, column), &number) && number == column - first - 1;
        has_numbers |= is_number(row_text(&row, column));
    }
    return is_counting || (!has_numbers && !sample_row_recurs(sample, 0));
}

/* Whether a row of unknown words is a header. A lone name in a list of numbers is a vertex. */
static bool looks_like_header(const TableSample *sample, size_t index) {
    const Table *table = sample->table;
    const unsigned *columns = table->columns;
    if (table->kind == TABLE_OF_WEIGHTS) return has_word_above_numbers(sample, index, columns[1]);
    const Row *row = sample_row(sample, index);
    if (!row_has_both(row, columns)) return !index && heads_data_frame(sample);
    const bool is_usual =
        is_usual_heading(row_text(row, columns[0])) && is_usual_heading(row_text(row, columns[1]));
    if (count_numbers(table, row)) return false;
    for (size_t i = 0; i <= index; i++)
        if (sample_row_recurs(sample, i)) return false;
    if (table->kind == TABLE_OF_MEMBERSHIPS && !index)
        for (unsigned side = 0; side < 2; side++)
            if (has_word_above_numbers(sample, 0, columns[side]) ||
                has_word_above_codes(sample, 0, columns[side]))
                return true;
    return (!index && (is_usual || table->expects_header)) || has_words_above_ids(sample, index) ||
           heads_any_numbers(sample, index);
}

/* Whether a row ends as one of data does, with a vertex or with attributes, whatever comes before. */
static bool ends_like_data(const TableSample *sample, size_t index) {
    LabelSet labels = {0};
    for (unsigned side = 0; side < 2; side++)
        sample_collect(sample, index + 1, sample->table->columns[side], &labels);
    const Row *row = sample_row(sample, index);
    const Span last = row_text(row, row->count - 1);
    return last.size && (is_number(last) || *last.at == '{' || label_set_has(&labels, last));
}

/* Whether a row cannot be the first of the data: it lacks a column, or is prose above a narrower table. */
static bool is_title_row(const TableSample *sample, size_t index) {
    const Table *table = sample->table;
    if (index + 1 >= sample->count || sample_row_recurs(sample, index)) return false;
    const bool precedes_numbers = is_number(sample_cell(sample, index + 1, table->columns[0]));
    const bool may_be_prose = !ends_like_data(sample, index);
    const Row *row = sample_row(sample, index);
    if (count_numbers(table, row) == 2) return false;
    if (row_has_both(row, table->columns)) return row_filled_fields(row) > table->width && may_be_prose;
    if (row_filled_fields(row) > 1) return may_be_prose;
    return !count_numbers(table, row) || !precedes_numbers;
}

/* Whether the last comment, which stands first in the sample, is a header and not prose. */
static bool is_remark_header(const TableSample *sample, const char *given) {
    const Table *table = sample->table;
    const size_t width = sample->count > 1 ? sample_row(sample, 1)->cells : 0;
    const Row *row = sample_row(sample, 0);
    const Span first = row_text(row, 0);
    if ((width && row->cells != width) || !first.size || first.at[first.size - 1] == ':') return false;
    if (!has_known_headings(sample, 0, given)) return false;
    if (table->kind != TABLE_OF_EDGES || names_headings(table, given) || table->delimiter != BLANKS)
        return true;
    HeadingPair rival;
    const HeadingPair pair = best_heading_pair(sample, 0, &rival);
    return pair.rank != PAIR_OF_ENDS || pair.columns[0] + 1 == pair.columns[1] ||
           pair.columns[1] + 1 == pair.columns[0];
}

static size_t find_header_row(TableSample *sample, const ImportSettings *settings) {
    const Table *table = sample->table;
    const size_t limit = MIN(sample->count, MAX_TITLE_LINES + 1);
    const bool is_named = names_headings(table, settings->columns);
    for (size_t i = 0; i < limit && (is_named || count_numbers(table, sample_row(sample, i)) < 2); i++)
        if (has_known_headings(sample, i, settings->columns)) return i;
    if (table->remarks.last[0] && !sample->is_marked) {
        sample_add_remark(sample);
        if (is_remark_header(sample, settings->columns)) return 0;
        sample_drop_remark(sample);
    }
    for (size_t i = 0; i < limit; i++) {
        if (settings->header == HEADER_PRESENT ? !is_title_row(sample, i) : looks_like_header(sample, i))
            return i;
        if (count_numbers(table, sample_row(sample, i)) == 2) break;
    }
    return sample->count;
}

void find_header(TableSample *sample, const ImportSettings *settings) {
    sample->header = settings->header == HEADER_ABSENT ? sample->count : find_header_row(sample, settings);
    sample->first = sample->header < sample->count ? sample->header + 1 : 0;
    if (sample->first || settings->header != HEADER_DETECT) return;
    while (sample->first < MAX_TITLE_LINES && is_title_row(sample, sample->first)) sample->first++;
}

/* Such a row holds units, types or a rule of dashes. */
void pass_subheading(TableSample *sample) {
    sample->first += sample->header < sample->first && sample->first < sample->count &&
                     has_words_above_ids(sample, sample->first) && !sample_row_recurs(sample, sample->first);
}
