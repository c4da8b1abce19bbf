/* Matrix Market: a banner, "rows columns entries", then "row column [value]" for each entry. Every entry is
 * an edge, whatever its value, so the banner's field and symmetry do not matter. */
#include "formats/formats.h"
#include "ids/labels.h"

#include <inttypes.h>
#include <stdio.h>

enum { SURVEY_ENTRIES = 4096 };

bool is_matrix_banner(const char *at) {
    while (is_comment_mark(*at) || is_blank(*at)) at++;
    return span_is(scan_word(&at), "MatrixMarket");
}

bool matrix_follows(Text *text, const char *at) {
    uint64_t rows, columns, declared, entries = 0;
    if (!scan_number(&at, &rows) || !scan_number(&at, &columns) || !scan_number(&at, &declared)) return false;
    if (*at != '\n' || rows != columns) return false;
    bool has_values = false;
    while (entries < SURVEY_ENTRIES && (at = text_line(text))) {
        at = skip_gaps(at);
        if (*at == '\n' || is_comment_mark(*at)) continue;
        uint64_t row, column;
        if (!scan_number(&at, &row) || !scan_number(&at, &column) || row - 1 >= rows || column - 1 >= rows)
            return false;
        has_values |= *at != '\n';
        entries++;
    }
    /* With three columns throughout, the line could be a weighted loop in an edge list. */
    return entries &&
           (!has_values || declared == entries || (entries == SURVEY_ENTRIES && declared > entries));
}

Status check_matrix_banner(const Text *text, const char *at) {
    for (Span word; (word = scan_word(&at)).size;)
        if (span_is(word, "array") || span_is(word, "vector"))
            return TEXT_FAIL(text, "a Matrix Market %.*s; only coordinate matrices are read", SHOWN(word));
    return STATUS_OK;
}

typedef struct {
    uint64_t rows, columns, entries, line;
    Vertex first_column; /* the vertex of column 1 */
} Shape;

static Status read_shape(Reading *reading, Shape *shape) {
    const Text *text = &reading->text;
    const char *at;
    TRY(reading_find_header(reading, &at));
    shape->line = text->line;
    TRY(scan_vertex_count(text, &at, &shape->rows));
    TRY(scan_vertex_count(text, &at, &shape->columns));
    if (!scan_number(&at, &shape->entries)) return text_expected(text, at, "a number of entries");
    if (!reading->settings->bipartite && shape->rows != shape->columns)
        return TEXT_FAIL(text,
                         "the matrix is not square, with %" PRIu64 " rows and %" PRIu64
                         " columns; --bipartite makes them two sides of a graph",
                         shape->rows, shape->columns);
    shape->first_column = reading->settings->bipartite ? (Vertex)shape->rows : 0;
    if (shape->first_column + shape->columns <= MAX_VERTICES) return STATUS_OK;
    return TEXT_FAIL(text, "the rows and columns are more than the limit of %" PRIu32 " vertices",
                     MAX_VERTICES);
}

static Status name_side(Reading *reading, unsigned side, uint64_t count) {
    for (uint64_t id = 1; id <= count; id++) {
        char name[32];
        const int size = snprintf(name, sizeof name, "%s%" PRIu64, SIDE_PREFIXES[side], id);
        TRY(write_name(reading->writer, (Span){name, (size_t)size}));
        if (id % (1 << 16) == 0) TRY(context_poll(reading->context));
    }
    return STATUS_OK;
}

Status read_matrix_market(Reading *reading) {
    Text *text = &reading->text;
    Shape shape = {0};
    TRY(read_shape(reading, &shape));
    TRY(reading_start_graph(reading, false));
    uint64_t entries = 0;
    for (const char *at; (at = text_line(text));) {
        at = skip_gaps(at);
        if (*at == '\n' || is_comment_mark(*at)) continue;
        Vertex row, column;
        TRY(scan_vertex(text, &at, 1, shape.rows, &row));
        TRY(scan_vertex(text, &at, 1, shape.columns, &column));
        TRY(builder_add(&reading->builder, row, shape.first_column + column));
        entries++;
        text->at = at;
    }
    TRY(text->status);
    if (entries != shape.entries) return count_mismatch(text, shape.line, "entries", shape.entries, entries);
    TRY(reading_finish_graph(reading, (Vertex)(shape.first_column + shape.columns), 1));
    if (!reading->settings->bipartite) return STATUS_OK;
    TRY(name_side(reading, 0, shape.rows));
    return name_side(reading, 1, shape.columns);
}
