/* A NumPy array as a graph: m edges in the shape (m, 2) or (2, m), or a square adjacency matrix. */
#include "formats/formats.h"
#include "formats/numpy_array.h"
#include "reading/numbering.h"

#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

/* A table of edges with a few columns may be square by chance. */
enum { WIDEST_TABLE = 8 };

/* An edge has `fields` cells, of which those numbered ends[0] < ends[1] are its ends. */
typedef struct {
    NumpyArray array;
    LabelNumbering numbering;
    uint64_t edges, fields, ends[2];
    Spool first_ends; /* where all first ends are stored before all second ends */
    char names[2][MAX_NAME];
} EdgeArray;

static Status skip_cells(NumpyArray *array, uint64_t count) {
    for (const uint8_t *cell; count; count--) TRY(numpy_next(array, &cell));
    return STATUS_OK;
}

static Status read_end(EdgeArray *edges, unsigned side, Label *label) {
    const uint8_t *cell;
    TRY(numpy_next(&edges->array, &cell));
    return numpy_label(&edges->array, cell, edges->names[side], label);
}

static Status add_edge(EdgeArray *edges, Label from, Label to) {
    return numpy_holds_text(&edges->array) ? numbering_add_names(&edges->numbering, from.name, to.name)
                                           : numbering_add_ids(&edges->numbering, from.id, to.id);
}

static Status read_by_edges(EdgeArray *edges) {
    for (uint64_t edge = 0; edge < edges->edges; edge++) {
        Label from, to;
        TRY(skip_cells(&edges->array, edges->ends[0]));
        TRY(read_end(edges, 0, &from));
        TRY(skip_cells(&edges->array, edges->ends[1] - edges->ends[0] - 1));
        TRY(read_end(edges, 1, &to));
        TRY(skip_cells(&edges->array, edges->fields - edges->ends[1] - 1));
        TRY(add_edge(edges, from, to));
    }
    return STATUS_OK;
}

static Status read_by_fields(EdgeArray *edges) {
    Spool *spool = &edges->first_ends;
    Label from, to;
    TRY(spool_open(edges->array.stream->context, spool));
    TRY(skip_cells(&edges->array, edges->ends[0] * edges->edges));
    for (uint64_t edge = 0; edge < edges->edges; edge++) {
        TRY(read_end(edges, 0, &from));
        TRY(spool_put_pair(spool, from.id, from.name.size));
        TRY(spool_write(spool, from.name.at, from.name.size));
    }
    TRY(skip_cells(&edges->array, (edges->ends[1] - edges->ends[0] - 1) * edges->edges));
    SpoolReader reader;
    for (spool_reader_start(&reader, spool, 0, spool_size(spool)); spool_reader_has_more(&reader);) {
        uint64_t size;
        TRY(spool_get_pair(&reader, &from.id, &size));
        TRY(spool_view(&reader, from.name.size = size, &from.name.at));
        TRY(read_end(edges, 1, &to));
        TRY(add_edge(edges, from, to));
    }
    return skip_cells(&edges->array, (edges->fields - edges->ends[1] - 1) * edges->edges);
}

static Status read_edge_array(Reading *reading, EdgeArray *edges, bool has_edges_in_rows) {
    NumpyArray *array = &edges->array;
    edges->edges = array->shape[!has_edges_in_rows];
    edges->fields = array->shape[has_edges_in_rows];
    Status status = numbering_open(reading, &edges->numbering);
    if (status == STATUS_OK)
        status = has_edges_in_rows != array->is_by_columns ? read_by_edges(edges) : read_by_fields(edges);
    if (status == STATUS_OK) status = numpy_finish(array);
    spool_close(&edges->first_ends);
    return numbering_finish(&edges->numbering, status);
}

static Status refuse_shape(const NumpyArray *array, const char *cause) {
    return FAIL(array->stream->context, STATUS_BAD_INPUT,
                "%s: an array of shape (%" PRIu64 ", %" PRIu64 ") %s", array->stream->name, array->shape[0],
                array->shape[1], cause);
}

static Status refuse_ambiguity(const NumpyArray *array) {
    return refuse_shape(array, "may be an adjacency matrix (--from matrix) or have an edge in each row "
                               "(--columns 1,2); if it has one in each column, transpose it");
}

static Status read_square(Reading *reading, NumpyArray *array, bool is_certain) {
    const Vertex vertices = (Vertex)array->shape[0];
    if (!is_certain && (vertices == 2 || numpy_holds_text(array))) return refuse_ambiguity(array);
    if (numpy_holds_text(array)) return refuse_shape(array, "holds strings, and so is no adjacency matrix");
    TRY(reading_start_graph(reading, false));
    uint8_t first_entry[2 * sizeof(double)];
    bool has_entry = false, has_two_values = false;
    for (Vertex v = 0; v < vertices; v++) {
        for (Vertex u = 0; u < vertices; u++) {
            const uint8_t *cell;
            TRY(numpy_next(array, &cell));
            if (numpy_is_zero(array, cell)) continue;
            if (!has_entry) memcpy(first_entry, cell, array->width);
            has_entry = true;
            has_two_values = has_two_values || memcmp(first_entry, cell, array->width) != 0;
            TRY(builder_add(&reading->builder, v, u));
        }
    }
    TRY(numpy_finish(array));
    TRY(reading_finish_graph(reading, vertices, 0));
    const bool looks_like_matrix =
        !has_two_values || (reading->builder.was_symmetric && !reading_loops(reading));
    return is_certain || vertices > WIDEST_TABLE || looks_like_matrix ? STATUS_OK : refuse_ambiguity(array);
}

static Status parse_columns(const Reading *reading, EdgeArray *edges) {
    const char *columns = reading->settings->columns;
    char *end;
    const uint64_t first = strtoull(columns, &end, 10) - 1;
    const uint64_t second = *end == ',' ? strtoull(end + 1, &end, 10) - 1 : first;
    edges->ends[0] = MIN(first, second);
    edges->ends[1] = MAX(first, second);
    if (!*end && first != second && edges->ends[1] < edges->array.shape[1]) return STATUS_OK;
    return FAIL(reading->context, STATUS_USAGE,
                "%s: --columns needs two different numbers from 1 to %" PRIu64, edges->array.stream->name,
                edges->array.shape[1]);
}

static Status read_array(Reading *reading, EdgeArray *edges) {
    NumpyArray *array = &edges->array;
    TRY(numpy_open(reading->source.content, array));
    if (reading->settings->where.count)
        return FAIL(reading->context, STATUS_USAGE, "%s: --where does not apply to the format npy",
                    array->stream->name);
    if (array->dimensions != 2)
        return FAIL(
            reading->context, STATUS_BAD_INPUT,
            "%s: an array of %u dimensions; edges need the shape (m, 2) or (2, m), and a matrix (n, n)",
            array->stream->name, array->dimensions);
    const uint64_t rows = array->shape[0], columns = array->shape[1];
    const char *format = reading->settings->format;
    edges->ends[1] = 1;
    if (reading->settings->columns) {
        TRY(parse_columns(reading, edges));
        return read_edge_array(reading, edges, true);
    }
    if (format && strcasecmp(format, "matrix") == 0)
        return rows == columns ? read_square(reading, array, true) : refuse_shape(array, "is not square");
    if (rows == columns) return read_square(reading, array, array->kind == 'b');
    if (rows == 2 || columns == 2) return read_edge_array(reading, edges, columns == 2);
    return refuse_shape(array,
                        "is neither (m, 2), (2, m) nor square; if each row is an edge, name the columns of "
                        "its ends, as in --columns 1,2");
}

Status read_npy(Reading *reading) {
    Arena arena = arena_open(reading->context);
    EdgeArray *edges = ARENA_ARRAY(&arena, EdgeArray, 1);
    TRY(arena.status);
    return arena_finish(&arena, read_array(reading, edges));
}
