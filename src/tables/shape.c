#include "tables/shape.h"

#include "base/random.h"
#include "tables/headings.h"
#include "tables/list_style.h"
#include "tables/matrix_layout.h"

enum { SEARCHED_COLUMNS = 12 };

static const char LONG_ROW_ADVICE[] =
    "transpose an edge_index of two rows, or pass --from adjacency, groups or matrix for those";

static bool has_known_pair(const TableSample *sample, const MatrixLayout *layout) {
    HeadingPair pairs[MAX_PAIRS];
    const Row *row = sample_row(sample, layout->top);
    const size_t count = find_heading_pairs(row, pairs);
    /* The columns of a matrix may well be called node1, node2 and node3. */
    return count && (!pairs[0].is_numbered ||
                     (row->count > 2 && pairs[0].rank >= PAIR_OF_IDS && !is_digit(row->end[-1])));
}

Status find_plain_shape(const Reading *reading, const TableSample *sample, TableShape *shape) {
    const Table *table = sample->table;
    *shape = SHAPE_EDGES;
    if (!sample->count) return STATUS_OK;
    const ListStyle style = reading->settings->delimiter ? (ListStyle){0} : find_list_style(sample);
    if (style.is_doubtful)
        return TEXT_FAIL(table->text,
                         "after '%s' come either lists of neighbours, or one neighbour and more columns; "
                         "pass --from adjacency for lists, or --columns for edges",
                         style.head_mark);
    if (style.head_mark || style.is_multiline || table->remarks.is_from_networkx ||
        source_has_extension(&reading->source, ".adjlist")) {
        *shape = SHAPE_ADJACENCY;
        return STATUS_OK;
    }
    const MatrixLayout layout = find_matrix_layout(sample, reading->settings->header);
    const MatrixVerdict verdict =
        has_known_pair(sample, &layout) ? MATRIX_UNLIKELY : judge_matrix(sample, &layout);
    if (verdict == MATRIX_UNLIKELY) return STATUS_OK;
    if (verdict == MATRIX_NOT_SQUARE && !reading->settings->bipartite)
        return TEXT_FAIL(table->text,
                         "this looks like a matrix, but is not square; pass --from matrix --bipartite for "
                         "rows against columns, or --from edges for an edge list");
    if (verdict == MATRIX_POSSIBLE || reading->folder.count > 1 || reading->settings->vertices)
        return TEXT_FAIL(table->text, "a square table is either a matrix or an edge list with more columns; "
                                      "pass --from matrix or --from edges");
    *shape = SHAPE_MATRIX;
    return STATUS_OK;
}

typedef struct {
    LabelSet heads, ends; /* the labels of the first column, and of the first two */
    size_t rows, widths;  /* the widths that occur */
    unsigned least, most;
    size_t entries, entries_of_heads;           /* after the first column */
    size_t extras, known_extras, number_extras; /* after the second */
    bool has_named_heads, has_other_numbers, has_repeat_in_row, has_late_attributes;
    uint64_t imbalance; /* zero if every entry that is a head lists this row's head in turn */
} RowSurvey;

/* The cells before any comment, or dictionary of attributes. */
static unsigned count_labels(const Row *row) {
    unsigned count = 0;
    while (row_text(row, count).size && (count < 2 || !strchr("#%{", *row_text(row, count).at))) count++;
    return count;
}

static void survey_row(const Row *row, RowSurvey *survey) {
    const unsigned count = count_labels(row);
    const uint64_t head = text_key(row_text(row, 0));
    survey->has_late_attributes |= count > 2 && *row_text(row, count).at == '{';
    for (unsigned column = 1; column < count; column++) {
        const Span text = row_text(row, column);
        const bool is_head = label_set_has(&survey->heads, text);
        uint64_t id;
        survey->entries++;
        survey->entries_of_heads += is_head;
        if (is_head) survey->imbalance += mix64(head + 3 * text_key(text)) - mix64(text_key(text) + 3 * head);
        survey->has_other_numbers |= is_number(text) && parse_number(text, &id) != NUMBER_WHOLE;
        for (unsigned other = 1; other < MIN(column, SEARCHED_COLUMNS); other++)
            survey->has_repeat_in_row |= span_equals(text, row_text(row, other));
        if (column < 2) continue;
        survey->extras++;
        survey->known_extras += label_set_has(&survey->ends, text);
        survey->number_extras += is_number(text);
    }
}

static void survey_rows(const TableSample *sample, size_t first, RowSurvey *survey) {
    bool has_width[MAX_COLUMNS + 1] = {0};
    *survey = (RowSurvey){.rows = sample->count - first, .least = MAX_COLUMNS};
    sample_collect(sample, first, 0, &survey->heads);
    survey->ends = survey->heads;
    sample_collect(sample, first, 1, &survey->ends);
    for (size_t i = first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        const unsigned count = count_labels(row);
        survey->least = MIN(survey->least, count);
        survey->most = MAX(survey->most, count);
        survey->widths += !has_width[count];
        has_width[count] = true;
        survey->has_named_heads |= !is_number(row_text(row, 0));
        survey_row(row, survey);
    }
}

/* Whether the cells after the second could be vertices, being of the same kind as the first. */
static bool has_vertices_beyond(const RowSurvey *survey) {
    if (!survey->extras || survey->has_other_numbers) return false;
    return survey->has_named_heads ? survey->known_extras && 2 * survey->number_extras < survey->extras
                                   : survey->number_extras == survey->extras;
}

static Status refuse_lists(const TableSample *sample, const RowSurvey *survey) {
    const Table *table = sample->table;
    const bool may_be_spaced = table->delimiter == BLANKS && survey->has_named_heads;
    return TEXT_FAIL(
        table->text,
        "rows have up to %u entries that could be vertices; pass --from adjacency if each is a vertex and "
        "its neighbours, --from groups if each is a group, or --from edges to read only two columns%s",
        survey->most, may_be_spaced ? "; names with spaces need quotes or another delimiter" : "");
}

static Status judge_lists(const TableSample *sample, size_t first, const RowSurvey *survey,
                          TableShape *shape) {
    const bool has_own_rows = survey->heads.count == survey->rows && !survey->has_repeat_in_row;
    const bool is_closed = has_own_rows && survey->entries_of_heads == survey->entries;
    const bool is_indexed = has_own_rows && !sample->is_whole && sample_has_index(sample, first, 0);
    const bool is_symmetric =
        has_own_rows && !survey->imbalance && survey->entries_of_heads >= survey->rows && survey->rows > 3;
    const bool has_spaced_names =
        sample->table->delimiter == BLANKS && survey->has_named_heads && survey->has_late_attributes;
    if (has_spaced_names) return refuse_lists(sample, survey);
    if (survey->widths == 1) {
        const bool is_neighbourhood =
            (is_closed && survey->most > 3 && survey->rows > 5) || (is_indexed && survey->most > 5);
        return has_vertices_beyond(survey) && (is_symmetric || is_neighbourhood)
                   ? refuse_lists(sample, survey)
                   : STATUS_OK;
    }
    if (!has_vertices_beyond(survey)) return STATUS_OK;
    if ((is_closed || is_indexed) && (is_symmetric || survey->widths > 2)) {
        *shape = SHAPE_ADJACENCY;
        return STATUS_OK;
    }
    const bool are_known = 2 * survey->known_extras >= survey->extras && survey->rows > 2;
    const bool is_likely = survey->has_named_heads || survey->least < 2 || survey->widths > 3 ||
                           (has_own_rows && (are_known || survey->widths > 2)) ||
                           (are_known && survey->widths > 2 && !survey->has_repeat_in_row);
    return is_likely ? refuse_lists(sample, survey) : STATUS_OK;
}

/* An edge_index array has its sources in one row and its targets in the next, and perhaps weights in a third.
 */
static bool has_long_rows(const RowSurvey *survey) {
    if (survey->rows > 3 || survey->widths > 1 || survey->most < 4) return false;
    if (survey->rows == 2 && has_vertices_beyond(survey) && 2 * survey->known_extras >= survey->extras)
        return true;
    return survey->most >= 4 + survey->rows &&
           (survey->has_named_heads ? has_vertices_beyond(survey)
                                    : survey->number_extras == survey->extras &&
                                          (survey->rows == 3 ? survey->most > 12 || survey->known_extras
                                                             : !survey->has_other_numbers));
}

static bool holds_names(const TableSample *sample, unsigned column) {
    LabelSet labels = {0};
    sample_collect(sample, sample->first, column, &labels);
    const Span last = sample_cell(sample, sample->count - 1, column);
    return last.size && !is_number(last) && labels.count >= MAX(3, (sample->count - sample->first) / 8);
}

static size_t count_fractions(const TableSample *sample, unsigned column) {
    size_t count = 0;
    Numeral number;
    for (size_t i = sample->first; i < sample->count; i++)
        count += parse_numeral(sample_cell(sample, i, column), &number) && number.exponent < 0;
    return count;
}

static size_t count_equal(const TableSample *sample, unsigned a, unsigned b) {
    size_t count = 0;
    for (size_t i = sample->first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        count += row_text(row, a).size && span_equals(row_text(row, a), row_text(row, b));
    }
    return count;
}

/* A matrix with a stray row or column is no longer square, but still nearly all 0 and 1. */
static bool is_nearly_binary(const TableSample *sample) {
    size_t cells = 0, binary = 0, binary_ends = 0;
    for (size_t i = sample->first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        for (unsigned column = 1; column < row->count; column++, cells++)
            binary += row_text(row, column).size && cell_kind(row_text(row, column)) <= CELL_ONE;
        binary_ends += cell_kind(row_text(row, sample->table->columns[1])) <= CELL_ONE;
    }
    const size_t rows = sample->count - sample->first;
    return rows > 3 && cells >= 5 * rows && 4 * binary >= 3 * cells && 4 * binary_ends >= 3 * rows;
}

static Status refuse_columns(const Table *table, unsigned a, unsigned b) {
    return TEXT_FAIL(table->text,
                     "columns %u and %u share their labels, and the first two do not; pass --columns %u,%u "
                     "for those, --columns %u,%u for the first two, or --from groups if each row is a group",
                     a + 1, b + 1, a + 1, b + 1, table->columns[0] + 1, table->columns[1] + 1);
}

/* Triples, and tables of pairs that have lost their header, have their vertices in other columns. */
static Status check_columns(const TableSample *sample) {
    const Table *table = sample->table;
    const unsigned from = table->columns[0], to = table->columns[1],
                   width = MIN(table->width + from, SEARCHED_COLUMNS);
    const size_t rows = sample->count - sample->first,
                 fractions[2] = {count_fractions(sample, from), count_fractions(sample, to)};
    if (!MIN(fractions[0], fractions[1]) && 2 * MAX(fractions[0], fractions[1]) > rows && rows > 1)
        return TEXT_FAIL(table->text,
                         "column %u holds decimals, which look like values and not vertices; choose with "
                         "--columns, or pass --from edges if they are names",
                         (fractions[0] ? from : to) + 1);
    if (width > 3 && rows > 1 && count_equal(sample, from, to) == rows &&
        count_equal(sample, to + 1, to + 2) == rows)
        return refuse_columns(table, to, to + 2);
    if (sample_overlap(sample, sample->first, from, to)) return STATUS_OK;
    for (unsigned b = width; b-- > to + 1;) {
        for (unsigned a = b; holds_names(sample, b) && a-- > from;)
            if (sample_overlap(sample, sample->first, a, b) >= MAX(2, rows / 8))
                return refuse_columns(table, a, b);
    }
    return STATUS_OK;
}

Status find_row_shape(const TableSample *sample, TableShape *shape) {
    const Table *table = sample->table;
    size_t first = sample->first;
    if (first == sample->count) return STATUS_OK;
    RowSurvey survey;
    survey_rows(sample, first, &survey);
    if (table->text->is_cut)
        return TEXT_FAIL(table->text, "longer than the limit of %d bytes for an edge list; %s", MAX_LINE,
                         LONG_ROW_ADVICE);
    if (sample->is_whole ? has_long_rows(&survey) : survey.rows <= 2 && survey.most == MAX_COLUMNS)
        return TEXT_FAIL(table->text,
                         "a few long rows are no edge list; %s, or --from edges to read only two columns",
                         LONG_ROW_ADVICE);
    if (is_nearly_binary(sample))
        return TEXT_FAIL(table->text, "this looks like a matrix with a stray row, column or cell; --from "
                                      "matrix shows where, and --from edges reads an edge list");
    /* Lines of counts may stand above rows of one width. */
    for (size_t skipped = 1; skipped <= 2 && survey.widths > 1 && first + skipped < sample->count;
         skipped++) {
        const Row *row = sample_row(sample, first + skipped - 1);
        RowSurvey below;
        if (row->count > 3 || !is_number(row_text(row, 0))) break;
        survey_rows(sample, first + skipped, &below);
        if (below.widths == 1) survey = below;
    }
    if (table->columns[0] == 0) TRY(judge_lists(sample, first, &survey, shape));
    return *shape == SHAPE_EDGES ? check_columns(sample) : STATUS_OK;
}
