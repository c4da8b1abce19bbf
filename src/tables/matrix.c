/* Adjacency matrices as tables: a square of values, perhaps with labels above it or to its left. Each column
 * is a vertex. With --bipartite the matrix may have any shape, and each row is a further vertex. */
#include "ids/decimal.h"
#include "ids/dictionary.h"
#include "ids/spellings.h"
#include "tables/comments.h"
#include "tables/matrix_layout.h"
#include "tables/parts.h"
#include "tables/tables.h"

/* How the labels of the rows can match those of the columns. */
enum {
    MATCH_BY_LABEL = 1, /* they are the same, in any order */
    MATCH_OF_INDEX = 2, /* the rows are only numbered, so the columns' labels hold */
    MATCH_OF_NAMES = 4  /* the columns are only numbered, or rewritten, so the rows' labels hold */
};

typedef struct {
    Reading *reading;
    Table table;
    MatrixLayout layout;
    Dictionary columns, rows; /* their labels */
    size_t next_heading;      /* the place in `columns` of the one that the next row would match */
    Vertex order, row_count;
    bool is_bipartite;
    bool has_plain_columns; /* they are only numbered, as V1, V2 and so on are */
    unsigned row_matches;   /* the ways in which all rows so far match the columns */
    uint64_t missing, nonzero;
} Matrix;

static Status add_label(Matrix *matrix, Dictionary *labels, Span name) {
    Text *text = &matrix->reading->text;
    bool is_full;
    if (!name.size) return TEXT_FAIL(text, "a row or a column has no label");
    TRY(dictionary_reserve(labels, &is_full));
    if (is_full)
        return FAIL(matrix->reading->context, STATUS_RESOURCE,
                    "%s: the matrix's labels do not fit in memory; raise --memory", text_name(text));
    const Vertex count = labels->count;
    if (dictionary_number(labels, (Label){.name = name}) == count) return STATUS_OK;
    return TEXT_FAIL(text, "the label '%.*s' comes twice", SHOWN(name));
}

static Status read_label(Matrix *matrix, char buffer[MAX_NAME], Span *name, bool *is_last) {
    Field field;
    *name = (Span){buffer, 0};
    TRY(field_read(matrix->table.text, matrix->table.delimiter, &field, is_last));
    return field_name(matrix->table.text, field, buffer, &name->size);
}

/* Whether a label is a place, counted from 0 or 1, perhaps after one of the letters that R puts first. */
static bool is_place(Span label, Vertex place) {
    uint64_t number;
    if (label.size > 1 && strchr("VX", *label.at)) label = (Span){label.at + 1, label.size - 1};
    return parse_id(label, &number) && number - place <= 1;
}

static Status read_header(Matrix *matrix) {
    char buffer[MAX_NAME];
    Span name;
    bool is_last = false;
    if (matrix->layout.has_corner) TRY(read_label(matrix, buffer, &name, &is_last));
    while (!is_last) {
        TRY(read_label(matrix, buffer, &name, &is_last));
        if (is_last && !name.size) break;
        matrix->has_plain_columns &= is_place(name, matrix->columns.count);
        TRY(add_label(matrix, &matrix->columns, name));
    }
    matrix->order = matrix->columns.count;
    return STATUS_OK;
}

/* Whether a heading is the label in other letter case, or as R rewrites it: with an X before a digit, and
 * dots for punctuation. */
static bool is_rewritten(Span heading, Span label) {
    const size_t start = is_digit(*label.at) && *heading.at == 'X';
    if (heading.size != start + label.size) return false;
    for (size_t i = 0; i < label.size; i++)
        if (heading.at[start + i] != '.' && (heading.at[start + i] | 0x20) != (label.at[i] | 0x20))
            return false;
    return true;
}

static Status place_row(Matrix *matrix, Span label, Vertex *v) {
    const Vertex place = matrix->row_count;
    TRY(add_label(matrix, &matrix->rows, label));
    if (!matrix->layout.has_header || matrix->is_bipartite) return STATUS_OK;
    const Vertex column = dictionary_find(&matrix->columns, (Label){.name = label});
    const bool is_shifted_index = !place && column && matrix->has_plain_columns && is_place(label, 0);
    if (column == NO_VERTEX || is_shifted_index) matrix->row_matches &= ~(unsigned)MATCH_BY_LABEL;
    if (!is_place(label, place)) matrix->row_matches &= ~(unsigned)MATCH_OF_INDEX;
    const Span heading = dictionary_next(&matrix->columns, &matrix->next_heading).name;
    if (!matrix->has_plain_columns && !is_rewritten(heading, label))
        matrix->row_matches &= ~(unsigned)MATCH_OF_NAMES;
    if (matrix->row_matches & MATCH_BY_LABEL && column != place) {
        matrix->row_matches = MATCH_BY_LABEL;
        *v = column;
    }
    if (matrix->row_matches) return STATUS_OK;
    return TEXT_FAIL(matrix->table.text,
                     "the row '%.*s' is not among the columns; if rows and columns are different things, "
                     "pass --from matrix --bipartite",
                     SHOWN(label));
}

static Status refuse_shape(const Matrix *matrix, const char *rows) {
    return TEXT_FAIL(matrix->table.text,
                     "the matrix has %" PRIu32 " columns and %s%" PRIu32
                     " rows, but must be square (see --header and --bipartite)",
                     matrix->order, rows, matrix->row_count);
}

static Status read_row(Matrix *matrix) {
    Text *text = matrix->table.text;
    const Vertex order = matrix->order;
    if (matrix->row_count == (matrix->is_bipartite ? MAX_VERTICES - order : order))
        return refuse_shape(matrix, "more than ");
    Vertex v = matrix->row_count + (matrix->is_bipartite ? order : 0), column = 0;
    bool is_last = false;
    if (matrix->layout.has_row_labels) {
        char buffer[MAX_NAME];
        Span label;
        TRY(read_label(matrix, buffer, &label, &is_last));
        TRY(place_row(matrix, label, &v));
    }
    for (Field field; !is_last; column += column < order) {
        TRY(field_read(text, matrix->table.delimiter, &field, &is_last));
        const CellKind kind = cell_kind(field.text);
        if (column == order && field.text.size)
            return TEXT_FAIL(text, "the row has more than the matrix's %" PRIu32 " values", order);
        if (kind == CELL_WORD) return TEXT_FAIL(text, "the cell '%.*s' is not a number", SHOWN(field.text));
        matrix->missing += kind == CELL_MISSING;
        if (kind == CELL_ZERO || kind == CELL_MISSING) continue;
        matrix->nonzero += column != v;
        TRY(builder_add_list(&matrix->reading->builder, v, &column, 1));
    }
    matrix->row_count++;
    matrix->table.rows++;
    return column == order
               ? STATUS_OK
               : TEXT_FAIL(text, "the row has %" PRIu32 " values, but the matrix has %" PRIu32 " columns",
                           column, order);
}

/* Moves to the next line that is not blank or a comment. */
static Status next_row(Table *table, bool *has_row) {
    for (const char *at; (at = text_line(table->text));) {
        bool is_comment = false;
        if (starts_with_mark(at)) TRY(judge_marked_line(table, &is_comment));
        *has_row = !is_comment && at[strspn(at, " \t,;|")] != '\n';
        if (*has_row) return STATUS_OK;
    }
    *has_row = false;
    return table->text->status;
}

/* The builder leaves room for the rows' labels. */
static Status start_graph(Matrix *matrix) {
    Context *context = matrix->reading->context;
    TRY(memory_promise(context, matrix->rows.memory));
    const Status status = reading_start_graph(matrix->reading, false);
    memory_withdraw(context, matrix->rows.memory);
    return status;
}

static Status read_rows(void *state) {
    Matrix *matrix = state;
    bool has_row;
    TRY(next_row(&matrix->table, &has_row));
    if (has_row && matrix->layout.has_header) {
        TRY(read_header(matrix));
        TRY(next_row(&matrix->table, &has_row));
    }
    TRY(start_graph(matrix));
    while (has_row) {
        TRY(read_row(matrix));
        TRY(next_row(&matrix->table, &has_row));
    }
    return STATUS_OK;
}

static bool are_ascending_ids(const Dictionary *labels) {
    uint64_t id, previous = 0;
    size_t place = 0;
    for (Vertex v = 0; v < labels->count; v++, previous = id)
        if (!parse_id(dictionary_next(labels, &place).name, &id) || (v && id <= previous)) return false;
    return true;
}

/* Without labels, the vertices are called by their places from 0. */
static Status write_labels(const Matrix *matrix, const Dictionary *labels, Vertex count, const char *prefix) {
    Reading *reading = matrix->reading;
    const bool has_ids = !*prefix && are_ascending_ids(labels);
    Spellings spellings = {0};
    size_t place = 0;
    for (Vertex v = 0; v < count; v++) {
        char name[2 * MAX_NAME], *end = stpcpy(name, prefix);
        const Span label = labels->count ? dictionary_next(labels, &place).name : (Span){0};
        end = label.size ? mempcpy(end, label.at, label.size) : put_decimal(end, v);
        const Span whole = {name, (size_t)(end - name)};
        uint64_t id;
        if (whole.size > MAX_NAME)
            return TEXT_FAIL(&reading->text, "a name is longer than the limit of %d bytes", MAX_NAME);
        TRY(has_ids && parse_id(whole, &id) ? writer_add_id(reading->writer, id)
                                            : write_name(reading->writer, whole));
        spellings_add(&spellings, whole);
    }
    spellings_report(&spellings, reading->context->monitor, reading_name(reading));
    return STATUS_OK;
}

static Status finish(Matrix *matrix) {
    Reading *reading = matrix->reading;
    const Vertex order = matrix->order, rows = matrix->row_count;
    if (!matrix->is_bipartite && rows != order) return refuse_shape(matrix, "");
    TRY(reading_finish_graph(reading, order + (matrix->is_bipartite ? rows : 0), 0));
    Monitor *monitor = reading->context->monitor;
    if (matrix->missing)
        monitor_notice(monitor, "%s: %" PRIu64 " cells have no value, and make no edge",
                       reading_name(reading), matrix->missing);
    if (order > 3 && !matrix->is_bipartite && matrix->nonzero == (uint64_t)order * (order - 1))
        monitor_notice(monitor, "%s: no cell off the diagonal is zero, so every two vertices are joined",
                       reading_name(reading));
    if (matrix->is_bipartite) {
        TRY(write_labels(matrix, &matrix->columns, order, SIDE_PREFIXES[1]));
        return write_labels(matrix, &matrix->rows, rows, SIDE_PREFIXES[0]);
    }
    const bool do_rows_hold =
        matrix->rows.count && (!matrix->columns.count ||
                               (matrix->row_matches & (MATCH_OF_NAMES | MATCH_BY_LABEL)) == MATCH_OF_NAMES);
    const Dictionary *labels = do_rows_hold ? &matrix->rows : &matrix->columns;
    return labels->count ? write_labels(matrix, labels, order, "") : STATUS_OK;
}

static Status read_cells(Matrix *matrix) {
    Reading *reading = matrix->reading;
    TableParts parts;
    TableSample sample;
    TRY(parts_sample(reading, TABLE_OF_LISTS, &parts, &matrix->table, &sample));
    if (!sample.count) return TEXT_FAIL(&reading->text, "the file is empty, or has only comments");
    matrix->layout = find_matrix_layout(&sample, reading->settings->header);
    if (!matrix->layout.has_header && reading->text.is_cut)
        return TEXT_FAIL(&reading->text,
                         "a matrix without a header may have rows up to the limit of %d bytes", MAX_LINE);
    matrix->order = (Vertex)matrix->layout.order;
    sample.first = matrix->layout.top;
    table_study_labels(&sample);
    TRY(parts_read(&parts, &sample, read_rows, matrix));
    return finish(matrix);
}

Status read_matrix(Reading *reading) {
    Context *context = reading->context;
    const size_t for_labels = MAX(memory_available(context) / 8, 256 * KIB);
    Matrix matrix = {.reading = reading,
                     .columns = dictionary_open(context, for_labels, true),
                     .rows = dictionary_open(context, for_labels, true),
                     .is_bipartite = reading->settings->bipartite,
                     .has_plain_columns = true,
                     .row_matches = MATCH_BY_LABEL | MATCH_OF_INDEX | MATCH_OF_NAMES};
    const Status status = read_cells(&matrix);
    dictionary_clear(&matrix.columns);
    dictionary_clear(&matrix.rows);
    return status;
}
