/* The compression libraries behind one interface, which decodes a single frame a step at a time. */
#pragma once

#include "input/packing.h"

#include <bzlib.h>
#include <lz4frame.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

enum { FRAME_HEAD = 32 }; /* enough to tell a frame's kind and window */

typedef enum { CODEC_GOES_ON, CODEC_FRAME_ENDS, CODEC_DAMAGED, CODEC_NO_MEMORY } CodecResult;

typedef struct {
    /* A step takes from `in`, which holds at least FRAME_HEAD bytes unless the data ends, and adds to `out`.
     */
    uint8_t *in, *out;
    size_t in_size, out_size;

    const char *cause;     /* of CODEC_DAMAGED; may be NULL */
    uint64_t window_bytes; /* raised by a step that learns of a larger window, before any of it is used */

    PackingKind kind; /* PACKING_NONE while no library is in use */
    union {
        z_stream gzip;
        bz_stream bzip2;
        lzma_stream xz;
        ZSTD_DStream *zstd;
        LZ4F_dctx *lz4;
        struct {
            char *packed, *plain;
            size_t packed_size, collected, plain_size, given;
        } legacy;
    };
} Codec;

bool has_codec(PackingKind kind);

/* Prepares for a frame that starts at `in`. False for lack of memory. The caller counts that memory. */
bool codec_start(Codec *codec, PackingKind kind);
CodecResult codec_step(Codec *codec);

/* Harmless on a zeroed or stopped codec. */
void codec_stop(Codec *codec);
