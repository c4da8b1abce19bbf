/* Buffered output that appears under its name whole or not at all. */
#pragma once

#include "base/memory.h"

#include <limits.h>

enum { OUTPUT_BUFFER = 128 * 1024 };

typedef struct {
    Arena arena;
    const char *name; /* for messages */
    int fd;
    bool is_stream;  /* standard output, a pipe or a device: written in place, and not seekable */
    char *target;    /* the final path, links resolved */
    char *temporary; /* empty while the file has no name */
    char *buffer;
    size_t buffered;
} Output;

/* Whether `path` would be written in place: "-" or another name for standard output, a pipe or a device. */
bool output_is_stream(const char *path);

/* Fails if output_open would. Writes nothing, and opens no stream, whose reader would take that for its end.
 */
Status output_probe(Context *context, const char *path);

/* "-" is standard output. `path` must outlive the output. */
Status output_open(Context *context, const char *path, Output *output);
Status output_write(Output *output, const void *bytes, size_t size);
Status output_print(Output *output, const char *format, ...) __attribute__((format(printf, 2, 3)));
Status output_flush(Output *output);

/* If `status` is STATUS_OK, makes the file durable and gives it its name; otherwise discards it and leaves
 * any earlier file intact. Closes the output either way, and returns the first failure. */
Status output_finish(Output *output, Status status);
