#include "input/codec.h"

#include "base/bytes.h"

#include <lz4.h>
#include <stdlib.h>
#include <zstd_errors.h>

static void advance(Codec *codec, size_t taken, size_t given) {
    codec->in += taken;
    codec->in_size -= taken;
    codec->out += given;
    codec->out_size -= given;
}

static CodecResult damage(Codec *codec, const char *cause) {
    codec->cause = cause;
    return CODEC_DAMAGED;
}

static bool start_gzip(Codec *codec) {
    enum { GZIP_ONLY = 16 + MAX_WBITS };
    return (codec->gzip.state ? inflateReset(&codec->gzip) : inflateInit2(&codec->gzip, GZIP_ONLY)) == Z_OK;
}

static CodecResult step_gzip(Codec *codec) {
    z_stream *gzip = &codec->gzip;
    gzip->next_in = codec->in;
    gzip->avail_in = (uInt)codec->in_size;
    gzip->next_out = codec->out;
    gzip->avail_out = (uInt)codec->out_size;
    const int result = inflate(gzip, Z_NO_FLUSH);
    advance(codec, codec->in_size - gzip->avail_in, codec->out_size - gzip->avail_out);
    if (result == Z_MEM_ERROR) return CODEC_NO_MEMORY;
    if (result == Z_STREAM_END) return CODEC_FRAME_ENDS;
    return result == Z_OK ? CODEC_GOES_ON : damage(codec, gzip->msg);
}

static void stop_gzip(Codec *codec) {
    inflateEnd(&codec->gzip);
}

static void stop_bzip2(Codec *codec) {
    BZ2_bzDecompressEnd(&codec->bzip2);
}

static bool start_bzip2(Codec *codec) {
    stop_bzip2(codec);
    return BZ2_bzDecompressInit(&codec->bzip2, 0, 0) == BZ_OK;
}

static CodecResult step_bzip2(Codec *codec) {
    bz_stream *bzip2 = &codec->bzip2;
    bzip2->next_in = (char *)codec->in;
    bzip2->avail_in = (unsigned)codec->in_size;
    bzip2->next_out = (char *)codec->out;
    bzip2->avail_out = (unsigned)codec->out_size;
    const int result = BZ2_bzDecompress(bzip2);
    advance(codec, codec->in_size - bzip2->avail_in, codec->out_size - bzip2->avail_out);
    if (result == BZ_MEM_ERROR) return CODEC_NO_MEMORY;
    if (result == BZ_STREAM_END) return CODEC_FRAME_ENDS;
    return result == BZ_OK ? CODEC_GOES_ON : damage(codec, "a header or a checksum is wrong");
}

/* With a memory limit that nothing meets, the library pauses at each block that needs more than the last. */
static bool start_xz(Codec *codec) {
    return lzma_stream_decoder(&codec->xz, 1, 0) == LZMA_OK;
}

static CodecResult step_xz(Codec *codec) {
    lzma_stream *xz = &codec->xz;
    xz->next_in = codec->in;
    xz->avail_in = codec->in_size;
    xz->next_out = codec->out;
    xz->avail_out = codec->out_size;
    lzma_ret result = lzma_code(xz, LZMA_RUN);
    advance(codec, codec->in_size - xz->avail_in, codec->out_size - xz->avail_out);
    if (result == LZMA_MEMLIMIT_ERROR) {
        codec->window_bytes = lzma_memusage(xz);
        result = lzma_memlimit_set(xz, codec->window_bytes);
    }
    if (result == LZMA_MEM_ERROR) return CODEC_NO_MEMORY;
    if (result == LZMA_STREAM_END) return CODEC_FRAME_ENDS;
    if (result == LZMA_OPTIONS_ERROR) return damage(codec, "it has a filter that this liblzma lacks");
    return result == LZMA_OK ? CODEC_GOES_ON : damage(codec, "a header or a checksum is wrong");
}

static void stop_xz(Codec *codec) {
    lzma_end(&codec->xz);
}

static bool start_zstd(Codec *codec) {
    if (codec->zstd) return true;
    codec->zstd = ZSTD_createDStream();
    const int largest = ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound;
    return codec->zstd && !ZSTD_isError(ZSTD_DCtx_setParameter(codec->zstd, ZSTD_d_windowLogMax, largest));
}

static CodecResult step_zstd(Codec *codec) {
    ZSTD_inBuffer in = {codec->in, codec->in_size, 0};
    ZSTD_outBuffer out = {codec->out, codec->out_size, 0};
    const size_t result = ZSTD_decompressStream(codec->zstd, &out, &in);
    advance(codec, in.pos, out.pos);
    if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation) return CODEC_NO_MEMORY;
    if (ZSTD_isError(result)) return damage(codec, ZSTD_getErrorName(result));
    return result ? CODEC_GOES_ON : CODEC_FRAME_ENDS;
}

static void stop_zstd(Codec *codec) {
    ZSTD_freeDStream(codec->zstd);
}

static bool start_lz4(Codec *codec) {
    return codec->lz4 || !LZ4F_isError(LZ4F_createDecompressionContext(&codec->lz4, LZ4F_VERSION));
}

static CodecResult step_lz4(Codec *codec) {
    size_t taken = codec->in_size, given = codec->out_size;
    const size_t result = LZ4F_decompress(codec->lz4, codec->out, &given, codec->in, &taken, NULL);
    if (LZ4F_isError(result))
        return strstr(LZ4F_getErrorName(result), "allocation") ? CODEC_NO_MEMORY
                                                               : damage(codec, LZ4F_getErrorName(result));
    advance(codec, taken, given);
    return result ? CODEC_GOES_ON : CODEC_FRAME_ENDS;
}

static void stop_lz4(Codec *codec) {
    LZ4F_freeDecompressionContext(codec->lz4);
}

/* The frame library does not read `lz4 -l`: a magic number, then blocks that each follow their size. */
enum { LEGACY_BLOCK = 8 << 20, LEGACY_PACKED_BLOCK = LZ4_COMPRESSBOUND(LEGACY_BLOCK) };

static bool start_legacy(Codec *codec) {
    if (!codec->legacy.packed) codec->legacy.packed = malloc(LEGACY_PACKED_BLOCK);
    if (!codec->legacy.plain) codec->legacy.plain = malloc(LEGACY_BLOCK);
    advance(codec, sizeof(uint32_t), 0);
    return codec->legacy.packed && codec->legacy.plain;
}

static CodecResult step_legacy(Codec *codec) {
    __typeof__(codec->legacy) *block = &codec->legacy;
    if (block->given < block->plain_size) {
        const size_t part = MIN(block->plain_size - block->given, codec->out_size);
        memcpy(codec->out, block->plain + block->given, part);
        block->given += part;
        advance(codec, 0, part);
        return CODEC_GOES_ON;
    }
    if (!block->packed_size) {
        const uint32_t size = codec->in_size < sizeof size ? 0 : load32(codec->in);
        if (!size || size > LEGACY_PACKED_BLOCK) return CODEC_FRAME_ENDS;
        block->packed_size = size;
        advance(codec, sizeof size, 0);
    }
    const size_t part = MIN(block->packed_size - block->collected, codec->in_size);
    memcpy(block->packed + block->collected, codec->in, part);
    block->collected += part;
    advance(codec, part, 0);
    if (block->collected < block->packed_size) return CODEC_GOES_ON;
    const int size = LZ4_decompress_safe(block->packed, block->plain, (int)block->packed_size, LEGACY_BLOCK);
    if (size < 0) return damage(codec, "a block is wrong");
    block->plain_size = (size_t)size;
    block->packed_size = block->collected = block->given = 0;
    return CODEC_GOES_ON;
}

static void stop_legacy(Codec *codec) {
    free(codec->legacy.packed);
    free(codec->legacy.plain);
}

/* `start` finds its state zeroed, or as an earlier frame of the same kind left it. */
static const struct {
    bool (*start)(Codec *codec);
    CodecResult (*step)(Codec *codec);
    void (*stop)(Codec *codec);
} CODECS[PACKING_UNSUPPORTED + 1] = {[PACKING_GZIP] = {start_gzip, step_gzip, stop_gzip},
                                     [PACKING_BZIP2] = {start_bzip2, step_bzip2, stop_bzip2},
                                     [PACKING_XZ] = {start_xz, step_xz, stop_xz},
                                     [PACKING_ZSTD] = {start_zstd, step_zstd, stop_zstd},
                                     [PACKING_LZ4] = {start_lz4, step_lz4, stop_lz4},
                                     [PACKING_LZ4_LEGACY] = {start_legacy, step_legacy, stop_legacy}};

bool has_codec(PackingKind kind) {
    return CODECS[kind].start != NULL;
}

bool codec_start(Codec *codec, PackingKind kind) {
    if (kind != codec->kind) codec_stop(codec);
    codec->kind = kind;
    return CODECS[kind].start(codec);
}

CodecResult codec_step(Codec *codec) {
    return CODECS[codec->kind].step(codec);
}

void codec_stop(Codec *codec) {
    if (codec->kind != PACKING_NONE) CODECS[codec->kind].stop(codec);
    codec->kind = PACKING_NONE;
    memset(&codec->gzip, 0, sizeof *codec - offsetof(Codec, gzip));
}
