#include "formats/numpy_array.h"

#include "input/encoding.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static const char MAGIC[] = "\x93NUMPY";

/* Rows times columns, and a pair of vertices for each, then fit in 64 bits. */
static const uint64_t MOST_CELLS = (uint64_t)1 << 62;

bool is_numpy_array(const Stream *stream) {
    return memcmp(stream->head, MAGIC, strlen(MAGIC)) == 0;
}

Status numpy_fail(const NumpyArray *array, const char *format, ...) {
    char cause[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const uint64_t position = stream_position(array->stream) - (array->filled - array->at);
    return FAIL(array->stream->context, STATUS_BAD_INPUT, "%s: byte %" PRIu64 ": %s", array->stream->name,
                position - (array->at ? array->width : 0), cause);
}

/* The header is a Python dictionary. Returns where a key's value starts, or an empty string. */
static const char *header_value(const char *header, const char *key) {
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

static Status parse_type(NumpyArray *array, const char *type) {
    if (*type == '[')
        return numpy_fail(array, "an array of records; save its two columns of ids with numpy.column_stack");
    array->is_big_endian = *type == '>';
    type += *type && strchr("<>|=", *type);
    array->kind = *type;
    if (array->kind == 'O')
        return numpy_fail(array,
                          "an array of Python objects, which is a pickle; save it after .astype(str), or a "
                          "sparse matrix with scipy.sparse.save_npz");
    const uint64_t size = *type && is_digit(type[1]) ? MIN(strtoull(type + 1, NULL, 10), UINT32_MAX) : 0;
    array->width = array->kind == 'U' ? 4 * size : size;
    if (numpy_holds_text(array) && size > MAX_NAME)
        return numpy_fail(array, "names longer than the limit of %d bytes", MAX_NAME);
    const uint64_t part = array->kind == 'c' ? size / 2 : size;
    const bool is_number = size && strchr("biufc", array->kind) && part && part <= 8 && !(size & (size - 1));
    if (is_number || (numpy_holds_text(array) && size)) return STATUS_OK;
    return numpy_fail(array, "the dtype is not one of bool, integers, floats of up to 64 bits, and strings");
}

static Status parse_shape(NumpyArray *array, const char *at) {
    array->cells = 1;
    if (*at != '(') return numpy_fail(array, "the header has no shape");
    for (at += 1 + strspn(at + 1, " "); is_digit(*at); array->dimensions++) {
        char *end;
        const uint64_t size = strtoull(at, &end, 10);
        if (size > MOST_CELLS || __builtin_mul_overflow(array->cells, size, &array->cells) ||
            array->cells > MOST_CELLS)
            return numpy_fail(array, "more than the limit of %" PRIu64 " cells", MOST_CELLS);
        if (array->dimensions < COUNT_OF(array->shape)) array->shape[array->dimensions] = size;
        at = end + strspn(end, "L, ");
    }
    return *at == ')' ? STATUS_OK : numpy_fail(array, "the header's shape is faulty");
}

static Status read_exactly(NumpyArray *array, size_t size) {
    size_t got;
    TRY(stream_read(array->stream, array->buffer, size, &got));
    return got == size ? STATUS_OK : numpy_fail(array, "truncated within its header");
}

Status numpy_open(Stream *stream, NumpyArray *array) {
    memset(array, 0, offsetof(NumpyArray, buffer));
    array->stream = stream;
    if (!is_numpy_array(stream)) return numpy_fail(array, "not a NumPy .npy array");
    TRY(read_exactly(array, strlen(MAGIC) + 2));
    const unsigned version = array->buffer[strlen(MAGIC)];
    if (version < 1 || version > 3)
        return numpy_fail(array, "version %u of .npy, which is not read", version);
    memset(array->buffer, 0, sizeof(uint32_t));
    TRY(read_exactly(array, version == 1 ? sizeof(uint16_t) : sizeof(uint32_t)));
    const uint32_t size = load32(array->buffer);
    if (size >= NUMPY_BUFFER)
        return numpy_fail(array, "a header longer than the limit of %d bytes", NUMPY_BUFFER);
    TRY(read_exactly(array, size));
    array->buffer[size] = '\0';
    const char *header = (const char *)array->buffer, *order = header_value(header, "fortran_order");
    array->is_by_columns = *order == 'T';
    if (*order != 'T' && *order != 'F') return numpy_fail(array, "the header has no fortran_order");
    TRY(parse_type(array, header_value(header, "descr")));
    return parse_shape(array, header_value(header, "shape"));
}

Status numpy_refill(NumpyArray *array) {
    size_t got;
    array->at = array->filled = 0;
    TRY(stream_read(array->stream, array->buffer, NUMPY_BUFFER / array->width * array->width, &got));
    if (!got || got % array->width)
        return numpy_fail(array, "truncated: the header declares %" PRIu64 " cells of %zu bytes",
                          array->cells, array->width);
    array->filled = got;
    return STATUS_OK;
}

Status numpy_finish(NumpyArray *array) {
    size_t more = array->filled - array->at;
    if (!more) TRY(stream_read(array->stream, array->buffer, 1, &more));
    return more ? numpy_fail(array, "more data after the %" PRIu64 " cells declared", array->cells)
                : STATUS_OK;
}

static uint64_t load_bits(const NumpyArray *array, const uint8_t *bytes, size_t size) {
    if (!array->is_big_endian && size >= sizeof(uint32_t))
        return size == sizeof(uint64_t) ? load64(bytes) : load32(bytes);
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++) bits = bits << 8 | bytes[array->is_big_endian ? i : size - 1 - i];
    return bits;
}

bool numpy_is_zero(const NumpyArray *array, const uint8_t *cell) {
    assert(!numpy_holds_text(array));
    const size_t part = array->kind == 'c' ? array->width / 2 : array->width;
    const uint64_t sign = array->kind == 'f' || array->kind == 'c' ? (uint64_t)1 << (8 * part - 1) : 0;
    return !((load_bits(array, cell, part) | load_bits(array, cell + array->width - part, part)) & ~sign);
}

static Status real_id(const NumpyArray *array, uint64_t bits, uint64_t *id) {
    const union {
        uint32_t bits;
        float value;
    } single = {(uint32_t)bits};
    const union {
        uint64_t bits;
        double value;
    } wide = {bits};
    const double value = array->width == sizeof(float) ? single.value : wide.value;
    if (!(value >= 0) || value != floor(value)) return numpy_fail(array, "%g is not a vertex", value);
    if (value >= (array->width == sizeof(float) ? 0x1p24 : 0x1p53))
        return numpy_fail(array, "%.0f may have been rounded; save the ids as integers", value);
    *id = (uint64_t)value;
    return STATUS_OK;
}

Status numpy_id(const NumpyArray *array, const uint8_t *cell, uint64_t *id) {
    const bool is_real = array->kind == 'f' && array->width >= sizeof(float);
    if (!is_real && array->kind != 'i' && array->kind != 'u')
        return numpy_fail(array, "cells of this dtype cannot be vertices; save them as integers");
    assert(array->width >= 1 && array->width <= sizeof *id);
    *id = load_bits(array, cell, array->width);
    if (is_real) return real_id(array, *id, id);
    if (array->kind == 'u' || !(*id >> (8 * array->width - 1))) return STATUS_OK;
    return numpy_fail(array, "a negative number is not a vertex");
}

Status numpy_label(const NumpyArray *array, const uint8_t *cell, char name[MAX_NAME], Label *label) {
    *label = (Label){0};
    if (!numpy_holds_text(array)) return numpy_id(array, cell, &label->id);
    const size_t unit = array->kind == 'U' ? 4 : 1;
    size_t size = 0;
    for (const uint8_t *at = cell; at < cell + array->width && load_bits(array, at, unit); at += unit) {
        char bytes[UTF8_CAPACITY] = {(char)*at};
        const size_t length = unit == 1 ? 1 : put_utf8(bytes, (uint32_t)load_bits(array, at, unit));
        if (!length || *bytes == '\r') return numpy_fail(array, "a name has a character that is not allowed");
        if (size + length > MAX_NAME)
            return numpy_fail(array, "a name is longer than the limit of %d bytes", MAX_NAME);
        memcpy(name + size, bytes, length);
        size += length;
    }
    label->name = (Span){name, size};
    if (size && is_utf8(label->name)) return STATUS_OK;
    return numpy_fail(array, "a name is %s", size ? "not UTF-8" : "empty");
}
