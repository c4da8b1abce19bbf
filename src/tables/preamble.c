#include "tables/preamble.h"

#include "reading/reading.h"
#include "tables/headings.h"

unsigned count_numbers(const Table *table, const Row *row) {
    return (unsigned)is_number(row_text(row, table->columns[0])) +
           is_number(row_text(row, table->columns[1]));
}

/* Whether a row names the columns of a graph's edges, which it then chooses. */
static bool take_known_headings(const TableSample *sample, size_t index, bool keeps_columns) {
    Table *table = sample->table;
    const unsigned before[2] = {table->columns[0], table->columns[1]};
    size_t stem = 0;
    const Row *row = sample_row(sample, index);
    const bool is_known = sample->kind == TABLE_OF_WEIGHTS ? find_weight_headings(row, table->columns)
                                                           : find_edge_headings(row, table->columns, &stem) &&
                                                                 !sample_row_recurs(sample, index, stem) &&
                                                                 (!stem || index + 1 < sample->count);
    if (!is_known || keeps_columns) memcpy(table->columns, before, sizeof before);
    return is_known;
}

/* Whether a row has a word above a column that is otherwise all numbers. */
static bool has_word_above_numbers(const TableSample *sample, size_t index, unsigned column) {
    const Span own = row_text(sample_row(sample, index), column);
    if (!own.size || is_number(own)) return false;
    size_t numbers = 0;
    for (size_t i = index + 1; i < sample->count; i++) {
        const Span below = row_text(sample_row(sample, i), column);
        if (below.size && !is_number(below) && !span_equals(below, own)) return false;
        numbers += is_number(below);
    }
    return numbers > 0;
}

static bool has_words_above_ids(const TableSample *sample, size_t index) {
    const unsigned *columns = sample->table->columns;
    return has_word_above_numbers(sample, index, columns[0]) &&
           has_word_above_numbers(sample, index, columns[1]);
}

/* Whether a row heads columns of numbers. A lone name in a list of numbers is a vertex. */
static bool heads_numbers(const TableSample *sample, size_t index) {
    const unsigned *columns = sample->table->columns;
    if (sample->kind == TABLE_OF_WEIGHTS) return has_word_above_numbers(sample, index, columns[1]);
    const Row *row = sample_row(sample, index);
    const unsigned count = row->count;
    /* A data frame's index has no heading, and its columns may be headed 0 and 1. */
    if (!row_has_both(row, sample->table->columns))
        return row_filled_fields(row) >= 2 && !row_text(row, columns[0]).size && !index;
    if (count_numbers(sample->table, row) || sample_row_recurs(sample, index, 0)) return false;
    for (size_t i = 0; i < index; i++)
        if (sample_row_recurs(sample, i, 0)) return false;
    if (has_words_above_ids(sample, index)) return true;
    for (unsigned column = 0; column < count; column++)
        if (column != columns[0] && column != columns[1] && has_word_above_numbers(sample, index, column))
            return true;
    return false;
}

/* Whether a row cannot be the first of the data: it lacks a column, or is prose above a narrower table. */
static bool is_title_row(const TableSample *sample, size_t index) {
    const Table *table = sample->table;
    const Row *row = sample_row(sample, index);
    if (index + 1 == sample->count || count_numbers(table, row) == 2) return false;
    if (!row_has_both(row, table->columns))
        return !is_number(row_text(row, table->columns[0])) || table->delimiter != BLANKS;
    return row_filled_fields(row) > table->width && !is_number(row_text(row, row->count - 1)) &&
           !sample_row_recurs(sample, index, 0);
}

size_t find_header(const TableSample *sample, const ImportSettings *settings) {
    const size_t limit = MIN(sample->count, MAX_TITLE_LINES + 1);
    if (settings->header == HEADER_ABSENT) return sample->count;
    for (size_t i = 0; i < limit && count_numbers(sample->table, sample_row(sample, i)) < 2; i++)
        if (take_known_headings(sample, i, settings->columns != NULL)) return i;
    for (size_t i = 0; i < limit; i++) {
        if (settings->header == HEADER_PRESENT ? !is_title_row(sample, i) : heads_numbers(sample, i))
            return i;
        if (count_numbers(sample->table, sample_row(sample, i)) == 2) break;
    }
    return sample->count;
}

/* Whether a row below the header holds units, types or a rule of dashes. */
static bool is_subheading(const TableSample *sample, size_t index) {
    return index < sample->count && has_words_above_ids(sample, index) &&
           !sample_row_recurs(sample, index, 0);
}

size_t find_data(const TableSample *sample, size_t header, const ImportSettings *settings) {
    const bool guesses = settings->header == HEADER_DETECT;
    if (header < sample->count) return header + 1 + (guesses && is_subheading(sample, header + 1));
    size_t first = 0;
    while (guesses && first < MAX_TITLE_LINES && is_title_row(sample, first)) first++;
    return first;
}
