/* Raw edge lists: pairs of little-endian unsigned ids, and nothing else. */
#include "formats/formats.h"
#include "reading/numbering.h"

#include <inttypes.h>

static Status add_pairs(Stream *stream, size_t width, LabelNumbering *numbering) {
    uint8_t bytes[32 * KIB];
    size_t size;
    do {
        TRY(stream_read(stream, bytes, sizeof bytes, &size));
        if (size % (2 * width))
            return FAIL(stream->context, STATUS_BAD_INPUT,
                        "%s: truncated at byte %" PRIu64 ": each pair takes %zu bytes", stream->name,
                        stream_position(stream), 2 * width);
        for (const uint8_t *at = bytes; at < bytes + size; at += 2 * width)
            TRY(width == sizeof(uint32_t) ? numbering_add_ids(numbering, load32(at), load32(at + width))
                                          : numbering_add_ids(numbering, load64(at), load64(at + width)));
    } while (size == sizeof bytes);
    return STATUS_OK;
}

static Status read_pairs(Reading *reading, size_t width) {
    LabelNumbering numbering;
    const Status status = numbering_open(reading, &numbering);
    return numbering_finish(
        &numbering, status == STATUS_OK ? add_pairs(reading->source.content, width, &numbering) : status);
}

Status read_pairs32(Reading *reading) {
    return read_pairs(reading, sizeof(uint32_t));
}

Status read_pairs64(Reading *reading) {
    return read_pairs(reading, sizeof(uint64_t));
}
