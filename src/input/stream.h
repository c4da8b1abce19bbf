/* Bytes that are read once, in order, and whose first few can be looked at beforehand. */
#pragma once

#include "base/context.h"

enum { STREAM_HEAD = 1024 };

typedef struct Stream Stream;
struct Stream {
    Context *context;
    const char *name; /* for messages */

    /* Gives at least one byte, or none at the end, after which it is not called again. */
    Status (*produce)(Stream *stream, uint8_t *bytes, size_t capacity, size_t *size);
    uint64_t produced;
    bool is_over;

    uint8_t head[STREAM_HEAD]; /* the first bytes, once started */
    size_t head_size, head_read;
};

/* Loads the head, and forgets any earlier reading. */
Status stream_start(Stream *stream);

/* Gives fewer than `capacity` bytes only at the end. */
Status stream_read(Stream *stream, void *bytes, size_t capacity, size_t *size);

/* How many bytes have been read. */
static inline uint64_t stream_position(const Stream *stream) {
    return stream->produced - (stream->head_size - stream->head_read);
}
