/* Buffered output that appears under its name whole or not at all.
 *
 * The bytes go to a staging file, which then replaces the target. A target that may be written but not
 * replaced, such as a bind mount, is overwritten from the staging file once that is whole. */
#pragma once

#include "base/memory.h"
#include "base/output_stream.h"

#include <limits.h>

enum { OUTPUT_BUFFER = 128 * 1024 };

typedef struct {
    Arena arena;
    const char *name; /* for messages */
    int fd;
    bool is_stream;       /* has no staging file, and is not seekable */
    bool is_staged_apart; /* in tmp_dir, because the target's folder takes no new files */
    char *target;         /* the final path, links resolved */
    char *temporary;      /* empty while the file has no name */
    char *buffer;
    size_t buffered;
} Output;

/* Fails if not even one byte could be written to `path`. Leaves no trace. */
Status output_probe(Context *context, const char *path);

/* "-" is standard output. `path` must outlive the output. */
Status output_open(Context *context, const char *path, Output *output);
Status output_write(Output *output, const void *bytes, size_t size);
Status output_print(Output *output, const char *format, ...) __attribute__((format(printf, 2, 3)));
Status output_flush(Output *output);

/* If `status` is STATUS_OK, makes the file durable and gives it its name; otherwise discards it and leaves
 * any earlier file intact. Closes the output either way, and returns the first failure. */
Status output_finish(Output *output, Status status);
