#include "input/stream.h"

#include <string.h>

static Status produce_fully(Stream *stream, uint8_t *bytes, size_t capacity, size_t *size) {
    while (*size < capacity && !stream->is_over) {
        size_t part = 0;
        TRY(context_poll(stream->context));
        TRY(stream->produce(stream, bytes + *size, capacity - *size, &part));
        stream->produced += part;
        stream->is_over = part == 0;
        *size += part;
    }
    return STATUS_OK;
}

Status stream_start(Stream *stream) {
    stream->produced = stream->head_size = stream->head_read = 0;
    stream->is_over = false;
    memset(stream->head, 0, sizeof stream->head);
    return produce_fully(stream, stream->head, sizeof stream->head, &stream->head_size);
}

Status stream_read(Stream *stream, void *bytes, size_t capacity, size_t *size) {
    *size = MIN(capacity, stream->head_size - stream->head_read);
    memcpy(bytes, stream->head + stream->head_read, *size);
    stream->head_read += *size;
    return produce_fully(stream, bytes, capacity, size);
}
