#include "tables/columns.h"

#include "tables/delimiter.h"

#include <stdio.h>

void default_columns(const TableSample *sample) {
    Table *table = sample->table;
    bool is_filled[MAX_COLUMNS] = {0};
    for (size_t i = first_typical_row(sample); i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        for (unsigned column = 0; column < row->count; column++)
            is_filled[column] |= row->fields[column].text.size > 0;
        table->width = MAX(table->width, row_filled_fields(row));
    }
    unsigned found = 0, filled[2];
    for (unsigned column = 0; column < MAX_COLUMNS && found < 2; column++)
        if (is_filled[column]) filled[found++] = column;
    if (found == 2) memcpy(table->columns, filled, sizeof filled);
}

static bool split_given(const char *given, Span wanted[2]) {
    const char *comma = strchr(given, ',');
    if (!comma) return false;
    wanted[0] = span_strip((Span){given, (size_t)(comma - given)}, "");
    wanted[1] = span_strip((Span){comma + 1, strlen(comma + 1)}, "");
    return true;
}

static bool goes_by_number(Span wanted) {
    uint64_t number;
    return parse_id(wanted, &number);
}

/* NO_COLUMN if the number is out of range or the header, which may be NULL, lacks the heading. */
static unsigned find_column(const Row *header, unsigned shift, Span wanted) {
    uint64_t number;
    if (parse_id(wanted, &number)) return (unsigned)MIN(number - 1, NO_COLUMN);
    return header ? MIN(find_heading(header, wanted) + shift, NO_COLUMN) : NO_COLUMN;
}

Status take_numbered_columns(const TableSample *sample, const char *given) {
    Table *table = sample->table;
    Context *context = table->text->arena.context;
    Span wanted[2];
    if (!given) return STATUS_OK;
    if (!split_given(given, wanted))
        return FAIL(context, STATUS_USAGE, "--columns takes two columns, as in 1,2");
    if (!goes_by_number(wanted[0]) || !goes_by_number(wanted[1])) return STATUS_OK;
    for (unsigned side = 0; side < 2; side++) table->columns[side] = find_column(NULL, 0, wanted[side]);
    if (MAX(table->columns[0], table->columns[1]) < NO_COLUMN && table->columns[0] != table->columns[1])
        return STATUS_OK;
    return FAIL(context, STATUS_USAGE, "--columns takes two different columns from 1 to %d", MAX_COLUMNS);
}

/* How many of the headings that the user named are not in `header`, which may be NULL. */
static size_t count_absent(const Table *table, const Row *header, const char *given) {
    Span wanted[2 + MAX_ROW_TESTS];
    size_t count = given && split_given(given, wanted) ? 2 : 0, absent = 0;
    for (size_t i = 0; i < table->filter.count; i++) wanted[count++] = table->filter.tests[i].column_name;
    for (size_t i = 0; i < count; i++)
        absent += !goes_by_number(wanted[i]) && find_column(header, 0, wanted[i]) == NO_COLUMN;
    return absent;
}

bool names_headings(const Table *table, const char *given) {
    return count_absent(table, NULL, given) > 0;
}

bool has_named_headings(const Table *table, const Row *row, const char *given) {
    return count_absent(table, row, given) < count_absent(table, NULL, given);
}

static bool holds_fractions(const TableSample *sample, size_t first, const HeadingPair *pair) {
    for (size_t i = first; i < sample->count; i++) {
        Numeral number;
        if (parse_numeral(sample_cell(sample, i, pair->columns[0]), &number) && number.exponent < 0)
            return true;
    }
    return false;
}

static bool is_leading(const Table *table, const HeadingPair *pair) {
    return MIN(pair->columns[0], pair->columns[1]) == table->columns[0] &&
           MAX(pair->columns[0], pair->columns[1]) == table->columns[1];
}

/* Whether two pairs of columns have a label each for the same vertices. */
static bool are_synonyms(const TableSample *sample, size_t first, const HeadingPair *a,
                         const HeadingPair *b) {
    LabelSet own = {0}, other = {0};
    for (size_t i = first; i < sample->count && own.count == other.count; i++) {
        const Row *row = sample_row(sample, i);
        for (unsigned side = 0; side < 2; side++) {
            label_set_add(&own, row_text(row, a->columns[side]));
            label_set_add(&other, row_text(row, b->columns[side]));
        }
    }
    return own.count == other.count;
}

HeadingPair best_heading_pair(const TableSample *sample, size_t index, HeadingPair *rival) {
    HeadingPair pairs[MAX_PAIRS], best = {0};
    const size_t count = find_heading_pairs(sample_row(sample, index), pairs);
    *rival = best;
    for (const HeadingPair *pair = pairs; pair < pairs + count && pair->rank >= best.rank; pair++) {
        const bool is_doubtful = pair->rank == PAIR_OF_ATTRIBUTES ||
                                 (pair->rank == PAIR_OF_WORDS && holds_fractions(sample, index + 1, pair));
        if (is_doubtful && !is_leading(sample->table, pair)) continue;
        if (!best.rank)
            best = *pair;
        else if (!rival->rank && !are_synonyms(sample, index + 1, &best, pair))
            *rival = *pair;
    }
    return best;
}

/* R's write.table gives its rows names, and that column no heading. */
static bool has_row_names(const TableSample *sample, const Row *header) {
    LabelSet names = {0};
    bool are_quoted = true, has_words = true;
    for (size_t i = sample->first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        if (row->count != header->count + 1 || row->count < 3) return false;
        label_set_add(&names, row_text(row, 0));
        are_quoted &= row->fields[0].is_quoted && is_number(row_text(row, 0));
        has_words &= !is_number(row_text(row, 1));
    }
    return names.count && names.count == sample->count - sample->first &&
           (are_quoted || (has_words && sample_has_index(sample, sample->first, 0)));
}

static Status refuse_two_pairs(const TableSample *sample, const Row *header, const unsigned first[2],
                               const unsigned second[2]) {
    return TEXT_FAIL(
        sample->table->text,
        "two pairs of columns could hold the edges; pass --columns '%.*s,%.*s' or --columns '%.*s,%.*s'",
        SHOWN(row_text(header, first[0])), SHOWN(row_text(header, first[1])),
        SHOWN(row_text(header, second[0])), SHOWN(row_text(header, second[1])));
}

static Status choose_edge_columns(const TableSample *sample, const Row *header, unsigned columns[2]) {
    Table *table = sample->table;
    HeadingPair rival;
    const HeadingPair best = best_heading_pair(sample, sample->header, &rival);
    table->has_known_headings = best.rank || find_letter_headings(header, columns);
    if (!best.rank) return STATUS_OK;
    const bool is_first = is_leading(table, &best);
    if (rival.rank && !is_first) return refuse_two_pairs(sample, header, best.columns, rival.columns);
    /* Headings of no known meaning do not outweigh names that link the first two columns. */
    if (best.rank == PAIR_OF_WORDS && best.is_numbered &&
        MIN(best.columns[0], best.columns[1]) > columns[1] &&
        !is_number(sample_cell(sample, sample->count - 1, columns[0])) &&
        sample_overlap(sample, sample->first, columns[0], columns[1]))
        return refuse_two_pairs(sample, header, columns, best.columns);
    memcpy(columns, best.columns, sizeof best.columns);
    return STATUS_OK;
}

static Status choose_by_headings(const TableSample *sample, const Row *header, unsigned shift) {
    Table *table = sample->table;
    unsigned columns[2] = {table->columns[0], table->columns[1]};
    if (table->kind == TABLE_OF_EDGES) TRY(choose_edge_columns(sample, header, columns));
    if (table->kind == TABLE_OF_WEIGHTS) table->has_known_headings = find_weight_headings(header, columns);
    if (table->kind == TABLE_OF_MEMBERSHIPS)
        table->has_known_headings = find_membership_headings(header, columns);
    const Span first = row_text(header, columns[0]);
    const bool has_index = !table->has_known_headings && is_index_heading(first) &&
                           (!first.size || header->count > columns[1] + 1);
    for (unsigned side = 0; side < 2; side++)
        table->columns[side] = MIN(columns[side] + shift + has_index, MAX_COLUMNS - 1);
    return STATUS_OK;
}

static Status choose_given(const TableSample *sample, const Row *header, unsigned shift, const char *given) {
    Table *table = sample->table;
    Span wanted[2];
    if (!split_given(given, wanted)) return STATUS_OK;
    for (unsigned side = 0; side < 2; side++) table->columns[side] = find_column(header, shift, wanted[side]);
    if (MAX(table->columns[0], table->columns[1]) < NO_COLUMN && table->columns[0] != table->columns[1])
        return STATUS_OK;
    return TEXT_FAIL(table->text, "no header row has the columns '%s' that --columns names", given);
}

static Status choose_tested(const TableSample *sample, const Row *header, unsigned shift) {
    Table *table = sample->table;
    size_t width = header ? header->count + shift : 0;
    for (size_t i = sample->first; table->filter.count && i < sample->count; i++)
        width = MAX(width, sample_row(sample, i)->cells);
    for (RowTest *test = table->filter.tests; test < table->filter.tests + table->filter.count; test++) {
        test->column = find_column(header, shift, test->column_name);
        if (test->column < MIN(width, NO_COLUMN)) continue;
        const char *line = header ? sample->starts[sample->header] : "";
        return FAIL(table->text->arena.context, STATUS_USAGE,
                    "%s: --where names the column '%.*s', but the table has %zu columns%s%.*s",
                    text_name(table->text), SHOWN(test->column_name), width, header ? ": " : " and no header",
                    (int)MIN(strcspn(line, "\n"), 300), line);
    }
    return STATUS_OK;
}

/* Kinship tables have the families beside the people, and Neo4j exports its nodes among its relationships. */
static void choose_companions(Table *table, const Row *header) {
    const Span own = row_text(header, table->columns[0]);
    if (span_is(own, "_start")) table->node_column = find_heading(header, (Span){"_id", 3});
    unsigned families[2];
    if (!find_family_headings(header, families) || families[0] == table->columns[0] ||
        families[0] == table->columns[1])
        return;
    const bool is_reversed = table->columns[0] > table->columns[1] && families[0] < families[1];
    for (unsigned side = 0; side < 2; side++) table->family_columns[side] = families[side ^ is_reversed];
}

static void name_columns(Table *table, const Row *header, unsigned shift) {
    for (unsigned side = 0; side < 2; side++) {
        const unsigned column = table->columns[side];
        const Span name = header && column >= shift ? row_text(header, column - shift) : (Span){0};
        if (name.size && !is_number(name) && name.size < COLUMN_NAME_CAPACITY && is_utf8(name))
            snprintf(table->column_names[side], COLUMN_NAME_CAPACITY, "%.*s", (int)name.size, name.at);
        else
            snprintf(table->column_names[side], COLUMN_NAME_CAPACITY, "%u", column + 1);
    }
}

Status choose_columns(const TableSample *sample, const char *given) {
    Table *table = sample->table;
    Row row;
    const Row *header = NULL;
    if (sample->header < sample->count) {
        row = *sample_row(sample, sample->header);
        header = &row;
    }
    const unsigned shift = header && has_row_names(sample, header);
    if (given)
        TRY(choose_given(sample, header, shift, given));
    else if (header)
        TRY(choose_by_headings(sample, header, shift));
    if (header && !shift && table->kind == TABLE_OF_EDGES) choose_companions(table, header);
    name_columns(table, header, shift);
    return choose_tested(sample, header, shift);
}
