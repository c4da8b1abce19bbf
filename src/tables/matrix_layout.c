#include "tables/matrix_layout.h"

#include "reading/reading.h"

/* The side of the corner in which symmetry is tested. */
enum { CORNER = 24 };

CellKind cell_kind(Span text) {
    Numeral number;
    if (!text.size || (text.size == 1 && *text.at == '0')) return CELL_ZERO;
    if (parse_numeral(text, &number)) {
        if (!number.digits) return CELL_ZERO;
        return number.digits == 1 && !number.exponent && !number.is_negative ? CELL_ONE : CELL_OTHER;
    }
    if (span_is(text, "false")) return CELL_ZERO;
    if (span_is(text, "true")) return CELL_ONE;
    return is_missing_value(text) || span_is(text, "-") ? CELL_MISSING : CELL_WORD;
}

static size_t count_words(const Row *row, unsigned first) {
    size_t count = 0;
    for (unsigned column = first; column < row->count; column++)
        count += cell_kind(row_text(row, column)) == CELL_WORD;
    return count;
}

/* A title, or a line with the matrix's size. */
static bool is_above_matrix(const Row *row, size_t width) {
    uint64_t size;
    if (row->cells <= 2 && parse_id(row_text(row, 0), &size) && size == width && size > 2) return true;
    if (row_filled_fields(row) == 1 && count_words(row, 0) && width > 2) return true;
    return (row->cells + 1 < width && (row->cells <= 2 || count_words(row, 0))) ||
           (row->cells > width && count_words(row, 0) > 1);
}

static bool counts_up(const Row *row, unsigned first) {
    uint64_t start = 0, number;
    for (unsigned column = first; column < row->count; column++) {
        if (!parse_id(row_text(row, column), &number)) return false;
        if (column == first) start = number;
        if (start > 1 || number != start + column - first) return false;
    }
    return row->count >= first + 3;
}

static bool is_binary(const Row *row, unsigned first) {
    for (unsigned column = first; column < row->count; column++)
        if (cell_kind(row_text(row, column)) > CELL_ONE) return false;
    return true;
}

static bool ends_every_row(const TableSample *sample, size_t top) {
    for (size_t i = top; i < sample->count; i++)
        if (sample_row(sample, i)->end[-1] != sample->table->delimiter) return false;
    return sample->table->delimiter != BLANKS;
}

MatrixLayout find_matrix_layout(const TableSample *sample, HeaderRow header) {
    MatrixLayout layout = {0};
    size_t width = sample_row(sample, sample->count - 1)->cells;
    while (layout.top + 1 < MIN(sample->count, MAX_TITLE_LINES) &&
           is_above_matrix(sample_row(sample, layout.top), width))
        layout.top++;
    const size_t rows = sample->count - layout.top;
    const Row top = *sample_row(sample, layout.top), *next = sample_row(sample, layout.top + (rows > 1));
    const size_t next_cells = width = next->cells;
    const Span corner = row_text(&top, 0), label = row_text(next, 0);
    const bool has_named_rows = cell_kind(label) == CELL_WORD && rows > 1,
               lacks_corner = top.cells + 1 == width;
    const bool has_blank_corner =
        !corner.size && label.size && row_filled_fields(&top) + 1 == top.count && !is_binary(&top, 0);
    const bool has_named_corner = cell_kind(corner) == CELL_WORD && !count_words(&top, 1) && !has_named_rows;
    const bool has_number_corner =
        counts_up(&top, 1) && is_binary(next, 1) && span_equals(label, row_text(&top, 1)) &&
        !(sample->is_whole && rows > width) && (sample->is_whole || !counts_up(&top, 0));
    const bool has_words = count_words(&top, 1) > 0, counts = counts_up(&top, has_named_rows);
    const bool is_label_repeated = has_words && span_equals(label, row_text(&top, 1));
    width -= width > 1 && ends_every_row(sample, layout.top);

    layout.has_row_labels = has_named_rows;
    layout.has_header =
        header == HEADER_PRESENT ||
        (header == HEADER_DETECT &&
         (has_words || lacks_corner || has_blank_corner || has_named_corner || has_number_corner ||
          (sample->is_whole
               ? rows + has_named_rows == width + 1 && (counts || !is_binary(&top, has_named_rows))
               : counts)));
    if (layout.has_header)
        layout.has_row_labels |=
            lacks_corner || !corner.size || has_named_corner || has_number_corner || is_label_repeated;
    if (!layout.has_header) width = width + top.cells - next_cells;
    const size_t first = layout.top + layout.has_header;
    if (sample->is_whole && sample->count - first + 1 == width && width > 2)
        layout.has_row_labels |= sample_has_index(sample, first, 0) && width > 3;
    layout.has_corner = layout.has_header && layout.has_row_labels && !lacks_corner;
    layout.order = width - MIN(width, layout.has_row_labels);
    return layout;
}

typedef struct {
    bool has_values_only, is_binary, has_zero_diagonal, is_symmetric, do_labels_match, has_fractions;
    size_t zeros, cells;
} MatrixSurvey;

static bool is_symmetric(const TableSample *sample, const MatrixLayout *layout) {
    const size_t first = layout->top + layout->has_header,
                 side = MIN(MIN(sample->count - first, layout->order), CORNER);
    Span cells[CORNER][CORNER];
    for (size_t i = 0; i < side; i++) {
        const Row *row = sample_row(sample, first + i);
        for (unsigned j = 0; j < side; j++) cells[i][j] = row_text(row, j + layout->has_row_labels);
        for (size_t j = 0; j < i; j++)
            if (!span_equals(cells[i][j], cells[j][i])) return false;
    }
    return true;
}

static MatrixSurvey survey_matrix(const TableSample *sample, const MatrixLayout *layout) {
    const unsigned skipped = layout->has_row_labels;
    const size_t first = layout->top + layout->has_header;
    const Row top = *sample_row(sample, layout->top);
    MatrixSurvey survey = {.has_values_only = true,
                           .is_binary = true,
                           .has_zero_diagonal = true,
                           .do_labels_match = layout->has_header && skipped};
    for (size_t i = first; i < sample->count && survey.has_values_only; i++) {
        const Row *row = sample_row(sample, i);
        const unsigned place = (unsigned)(i - first);
        survey.has_values_only &=
            row->cells - skipped - layout->order <= (sample->table->delimiter != BLANKS);
        if (place + layout->has_corner < top.count)
            survey.do_labels_match &=
                span_equals(row_text(row, 0), row_text(&top, place + layout->has_corner));
        for (unsigned column = skipped; column < row->count; column++, survey.cells++) {
            const CellKind kind = cell_kind(row_text(row, column));
            Numeral number;
            survey.has_values_only &= kind != CELL_WORD;
            survey.is_binary &= kind != CELL_OTHER;
            survey.zeros += kind == CELL_ZERO;
            survey.has_zero_diagonal &=
                column - skipped != place || kind == CELL_ZERO || kind == CELL_MISSING;
            survey.has_fractions |=
                column < 2 && parse_numeral(row_text(row, column), &number) && number.exponent < 0;
        }
    }
    survey.is_symmetric = survey.has_values_only && is_symmetric(sample, layout);
    return survey;
}

MatrixVerdict judge_matrix(const TableSample *sample, const MatrixLayout *layout) {
    const size_t order = layout->order, rows = sample->count - layout->top - layout->has_header;
    if (order < 2 || !rows) return MATRIX_UNLIKELY;
    const MatrixSurvey survey = survey_matrix(sample, layout);
    if (!survey.has_values_only) return MATRIX_UNLIKELY;
    const bool is_square = sample->is_whole ? rows == order : rows <= order;
    const bool has_named_rows =
        layout->has_row_labels && !is_number(sample_cell(sample, sample->count - 1, 0));
    if (is_square && survey.do_labels_match && (has_named_rows || order > 3 || survey.is_symmetric))
        return MATRIX_CERTAIN;
    if (order < 3) return MATRIX_UNLIKELY;
    const bool is_sparse = 2 * survey.zeros >= survey.cells && order > 3;
    if (!is_square)
        return (survey.is_binary && rows + order > 5) ||
                       (has_named_rows && (is_sparse || survey.has_fractions))
                   ? MATRIX_NOT_SQUARE
                   : MATRIX_UNLIKELY;
    if (survey.is_binary || (order > 3) + survey.is_symmetric + survey.has_zero_diagonal >= 2)
        return MATRIX_CERTAIN;
    return survey.has_zero_diagonal || survey.has_fractions || is_sparse || (order > 5 && sample->is_whole)
               ? MATRIX_POSSIBLE
               : MATRIX_UNLIKELY;
}
