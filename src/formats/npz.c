/* A sparse matrix as scipy.sparse.save_npz writes it: a zip of arrays, in the layout CSR, CSC or COO. They
 * are read one after another, and what the later ones need of the earlier waits in spools. */
#include "formats/formats.h"
#include "formats/matrix_sides.h"
#include "formats/numpy_array.h"

#include <inttypes.h>

typedef struct {
    Reading *reading;
    NumpyArray array;
    MatrixSides sides;
    bool is_by_columns;
    uint64_t entries, zero_count;
    Spool runs;  /* of entries: their row (their column for CSC) and how many they are */
    Spool zeros; /* the number of each entry whose value is 0 */
} SparseMatrix;

static Status find_array(SparseMatrix *matrix, const char *name, bool *is_found) {
    Source *source = &matrix->reading->source;
    TRY(source_switch_member(source, name, is_found));
    return *is_found ? numpy_open(source->content, &matrix->array) : STATUS_OK;
}

static Status open_array(SparseMatrix *matrix, const char *name) {
    bool is_found;
    TRY(find_array(matrix, name, &is_found));
    if (is_found) return STATUS_OK;
    return FAIL(matrix->reading->context, STATUS_BAD_INPUT, "%s: the SciPy matrix has no %s",
                matrix->reading->source.file.name, name);
}

static Status require_cells(const NumpyArray *array, uint64_t cells) {
    if (array->cells == cells) return STATUS_OK;
    return numpy_fail(array, "%" PRIu64 " cells, where the other arrays call for %" PRIu64, array->cells,
                      cells);
}

/* Reads a whole number from `least` to just under `end`. */
static Status next_index(NumpyArray *array, uint64_t least, uint64_t end, uint64_t *index) {
    const uint8_t *cell;
    TRY(numpy_next(array, &cell));
    TRY(numpy_id(array, cell, index));
    if (*index >= least && *index < end) return STATUS_OK;
    return numpy_fail(array,
                      "%" PRIu64 " is out of range: it must be at least %" PRIu64 " and below %" PRIu64,
                      *index, least, end);
}

static Status read_layout(SparseMatrix *matrix, bool *is_compressed) {
    NumpyArray *array = &matrix->array;
    const uint8_t *cell;
    char name[MAX_NAME];
    Label layout;
    TRY(open_array(matrix, "format.npy"));
    TRY(numpy_next(array, &cell));
    TRY(numpy_label(array, cell, name, &layout));
    matrix->is_by_columns = span_is(layout.name, "csc");
    *is_compressed = matrix->is_by_columns || span_is(layout.name, "csr");
    if (*is_compressed || span_is(layout.name, "coo")) return numpy_finish(array);
    return numpy_fail(array,
                      "only SciPy's CSR, CSC and COO layouts are read; save the matrix after .tocsr()");
}

static Status read_shape(SparseMatrix *matrix) {
    NumpyArray *array = &matrix->array;
    MatrixSides *sides = &matrix->sides;
    TRY(open_array(matrix, "shape.npy"));
    if (array->cells != 2) return numpy_fail(array, "a matrix must have two dimensions");
    TRY(next_index(array, 0, UINT64_MAX, &sides->rows));
    TRY(next_index(array, 0, UINT64_MAX, &sides->columns));
    TRY(numpy_finish(array));
    char fault[MESSAGE_CAPACITY];
    return matrix_sides_fit(matrix->reading, sides, fault) ? STATUS_OK : numpy_fail(array, "%s", fault);
}

static Status read_values(SparseMatrix *matrix) {
    NumpyArray *array = &matrix->array;
    TRY(open_array(matrix, "data.npy"));
    if (numpy_holds_text(array)) return numpy_fail(array, "the values are not numbers");
    matrix->entries = array->cells;
    for (uint64_t entry = 0; entry < matrix->entries; entry++) {
        const uint8_t *cell;
        TRY(numpy_next(array, &cell));
        if (numpy_is_zero(array, cell)) TRY(spool_put_pair(&matrix->zeros, entry, matrix->zero_count++));
    }
    return numpy_finish(array);
}

static Status read_offsets(SparseMatrix *matrix) {
    NumpyArray *array = &matrix->array;
    const uint64_t lists = matrix->is_by_columns ? matrix->sides.columns : matrix->sides.rows;
    TRY(open_array(matrix, "indptr.npy"));
    TRY(require_cells(array, lists + 1));
    uint64_t start;
    TRY(next_index(array, 0, 1, &start));
    for (uint64_t list = 0, end; list < lists; list++, start = end) {
        TRY(next_index(array, start, matrix->entries + 1, &end));
        if (end > start) TRY(spool_put_pair(&matrix->runs, list, end - start));
    }
    if (start == matrix->entries) return numpy_finish(array);
    return numpy_fail(array, "the offsets end at %" PRIu64 ", but there are %" PRIu64 " values", start,
                      matrix->entries);
}

/* Leaves the array of columns open. Newer versions of SciPy may put it after the rows, in one array. */
static Status read_rows(SparseMatrix *matrix) {
    NumpyArray *array = &matrix->array;
    bool is_apart;
    TRY(find_array(matrix, "row.npy", &is_apart));
    if (!is_apart) TRY(open_array(matrix, "coords.npy"));
    TRY(require_cells(array, is_apart ? matrix->entries : 2 * matrix->entries));
    if (!is_apart && array->is_by_columns) return numpy_fail(array, "the coordinates are in Fortran order");
    for (uint64_t entry = 0, row; entry < matrix->entries; entry++) {
        TRY(next_index(array, 0, matrix->sides.rows, &row));
        TRY(spool_put_pair(&matrix->runs, row, 1));
    }
    if (!is_apart) return STATUS_OK;
    TRY(numpy_finish(array));
    TRY(open_array(matrix, "col.npy"));
    return require_cells(array, matrix->entries);
}

static Status next_zero(SpoolReader *zeros, uint64_t *entry) {
    uint64_t unused;
    *entry = UINT64_MAX;
    return spool_reader_has_more(zeros) ? spool_get_pair(zeros, entry, &unused) : STATUS_OK;
}

static Status add_entries(SparseMatrix *matrix) {
    const MatrixSides *sides = &matrix->sides;
    SpoolReader runs, zeros;
    spool_reader_start(&runs, &matrix->runs, 0, spool_size(&matrix->runs));
    spool_reader_start(&zeros, &matrix->zeros, 0, spool_size(&matrix->zeros));
    uint64_t zero, list = 0, left = 0;
    TRY(next_zero(&zeros, &zero));
    for (uint64_t entry = 0, index; entry < matrix->entries; entry++, left--) {
        if (!left) TRY(spool_get_pair(&runs, &list, &left));
        TRY(next_index(&matrix->array, 0, matrix->is_by_columns ? sides->rows : sides->columns, &index));
        const uint64_t row = matrix->is_by_columns ? index : list,
                       column = matrix->is_by_columns ? list : index;
        TRY(entry == zero
                ? next_zero(&zeros, &zero)
                : builder_add(&matrix->reading->builder, (Vertex)row, sides->first_column + (Vertex)column));
    }
    return numpy_finish(&matrix->array);
}

static Status read_arrays(SparseMatrix *matrix) {
    Reading *reading = matrix->reading;
    bool is_compressed = false;
    TRY(spool_open(reading->context, &matrix->runs));
    TRY(spool_open(reading->context, &matrix->zeros));
    TRY(read_layout(matrix, &is_compressed));
    TRY(read_shape(matrix));
    TRY(read_values(matrix));
    TRY(is_compressed ? read_offsets(matrix) : read_rows(matrix));
    if (is_compressed) TRY(open_array(matrix, "indices.npy"));
    if (is_compressed) TRY(require_cells(&matrix->array, matrix->entries));
    TRY(reading_start_graph(reading, false));
    TRY(add_entries(matrix));
    reading->source.content->name = reading->source.file.name;
    if (matrix->zero_count)
        monitor_notice(reading->context->monitor, "%s: %" PRIu64 " stored entries are zero, and make no edge",
                       reading->source.file.name, matrix->zero_count);
    return matrix_finish_graph(reading, &matrix->sides, 0);
}

Status read_npz(Reading *reading) {
    if (!reading->source.scipy_depth)
        return FAIL(reading->context, STATUS_BAD_INPUT, "%s: not a matrix from scipy.sparse.save_npz",
                    reading->source.content->name);
    SparseMatrix matrix = {.reading = reading};
    const Status status = read_arrays(&matrix);
    spool_close(&matrix.runs);
    spool_close(&matrix.zeros);
    return status;
}
