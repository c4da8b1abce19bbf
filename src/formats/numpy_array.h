/* The cells of a NumPy .npy array, in the order in which they are stored. */
#pragma once

#include "ids/labels.h"
#include "input/stream.h"

enum { NUMPY_BUFFER = 16 * 1024 };

typedef struct {
    Stream *stream;
    char kind;    /* NumPy's letter: b, i, u, f or c for numbers, and S or U for text */
    size_t width; /* of a cell, in bytes */
    bool is_big_endian, is_by_columns;
    unsigned dimensions;
    uint64_t shape[2], cells; /* only the first two dimensions' sizes are kept */

    size_t at, filled;
    uint8_t buffer[NUMPY_BUFFER];
} NumpyArray;

bool is_numpy_array(const Stream *stream);

/* Reads the header. */
Status numpy_open(Stream *stream, NumpyArray *array);

Status numpy_refill(NumpyArray *array);

/* The next cell's bytes, which last until the next call. */
static inline Status numpy_next(NumpyArray *array, const uint8_t **cell) {
    if (array->at == array->filled) TRY(numpy_refill(array));
    *cell = array->buffer + array->at;
    array->at += array->width;
    return STATUS_OK;
}

/* Requires that the stream ends after the cells, which must all have been read. */
Status numpy_finish(NumpyArray *array);

static inline bool numpy_holds_text(const NumpyArray *array) {
    return array->kind == 'S' || array->kind == 'U';
}

bool numpy_is_zero(const NumpyArray *array, const uint8_t *cell);

/* Of the cell that was read last: a whole number from 0, or for text a name, which is spelled into `name`. */
Status numpy_id(const NumpyArray *array, const uint8_t *cell, uint64_t *id);
Status numpy_label(const NumpyArray *array, const uint8_t *cell, char name[MAX_NAME], Label *label);

/* Bad input at the byte that the reading has reached. */
Status numpy_fail(const NumpyArray *array, const char *format, ...) __attribute__((format(printf, 2, 3)));
