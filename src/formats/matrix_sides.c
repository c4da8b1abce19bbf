#include "formats/matrix_sides.h"

#include "ids/labels.h"

#include <inttypes.h>
#include <stdio.h>

bool matrix_sides_fit(const Reading *reading, MatrixSides *sides, char fault[MESSAGE_CAPACITY]) {
    const bool is_bipartite = reading->settings->bipartite;
    sides->first_column = is_bipartite ? (Vertex)sides->rows : 0;
    if (!is_bipartite && sides->rows != sides->columns)
        snprintf(fault, MESSAGE_CAPACITY,
                 "the matrix is not square, with %" PRIu64 " rows and %" PRIu64
                 " columns; --bipartite makes them two sides of a graph",
                 sides->rows, sides->columns);
    else if (sides->rows > MAX_VERTICES || sides->columns > MAX_VERTICES - sides->first_column)
        snprintf(fault, MESSAGE_CAPACITY,
                 "the rows and columns are more than the limit of %" PRIu32 " vertices", MAX_VERTICES);
    else
        return true;
    return false;
}

static Status name_side(Reading *reading, unsigned side, uint64_t first_id, uint64_t count) {
    for (uint64_t id = first_id; id < first_id + count; id++) {
        char name[32];
        const int size = snprintf(name, sizeof name, "%s%" PRIu64, SIDE_PREFIXES[side], id);
        TRY(write_name(reading->writer, (Span){name, (size_t)size}));
        if (id % (1 << 16) == 0) TRY(context_poll(reading->context));
    }
    return STATUS_OK;
}

Status matrix_finish_graph(Reading *reading, const MatrixSides *sides, uint64_t first_id) {
    TRY(reading_finish_graph(reading, (Vertex)(sides->first_column + sides->columns), first_id));
    if (!reading->settings->bipartite) return STATUS_OK;
    TRY(name_side(reading, 0, first_id, sides->rows));
    return name_side(reading, 1, first_id, sides->columns);
}
