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
    PACKING_LZ4_LEGACY,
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

Packing packing_of(const uint8_t *bytes, size_t size);

static inline bool is_archive(PackingKind kind) {
    return kind == PACKING_TAR || kind == PACKING_ZIP;
}
