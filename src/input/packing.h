/* Recognises compressed files and archives by their first bytes, and tells what decoding them costs. */
#pragma once

#include "input/stream.h"

typedef enum {
    PACKING_NONE,
    PACKING_GZIP,
    PACKING_BZIP2,
    PACKING_XZ,
    PACKING_ZSTD,
    PACKING_LZ4,
    PACKING_COMPRESS,
    PACKING_TAR,
    PACKING_ZIP,
    PACKING_UNSUPPORTED
} PackingKind;

typedef struct {
    PackingKind kind;
    const char *name;
    size_t state_bytes;    /* what the decoder needs from the start */
    uint64_t window_bytes; /* and what it fills as its output grows */
} Packing;

/* Of a started stream. */
Packing packing_of(const Stream *stream);

static inline bool is_archive(PackingKind kind) {
    return kind == PACKING_TAR || kind == PACKING_ZIP;
}

/* How likely a file in an archive is to be the graph, by its path: higher is likelier, and 0 is never. */
unsigned member_rank(const char *path);
