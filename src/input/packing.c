#include "input/packing.h"

#include "base/bytes.h"

typedef struct {
    size_t offset, size;
    const char *bytes;
    Packing packing;
} Signature;

#define MAGIC(offset, bytes) offset, sizeof(bytes) - 1, bytes

/* Each has a byte that text lacks, or is too long to occur by chance. A tar starts with a file name, which
 * may look like anything, so it is tried first. */
static const Signature SIGNATURES[] = {
    {MAGIC(257, "ustar\0"), {PACKING_TAR, "tar", 256 * KIB, 0}},
    {MAGIC(257, "ustar  \0"), {PACKING_TAR, "tar", 256 * KIB, 0}},
    {MAGIC(0, "\x1F\x8B\x08"), {PACKING_GZIP, "gzip", 64 * KIB, 0}},
    {MAGIC(0, "\x1F\x9D\x90"), {PACKING_COMPRESS, "compress", 512 * KIB, 0}},
    {MAGIC(4, "1AY&SY"), {PACKING_BZIP2, "bzip2", 4 * MIB, 0}},
    {MAGIC(4, "\x17\x72\x45\x38\x50\x90"), {PACKING_BZIP2, "bzip2", 4 * MIB, 0}},
    {MAGIC(0, "\xFD\x37zXZ\0"), {PACKING_XZ, "xz", 256 * KIB, 0}},
    {MAGIC(0, "\x28\xB5\x2F\xFD"), {PACKING_ZSTD, "zstd", MIB, 0}},
    {MAGIC(1, "\x2A\x4D\x18"), {PACKING_ZSTD, "zstd", MIB, 0}}, /* a skippable frame, also of lz4 */
    {MAGIC(0, "\x04\x22\x4D\x18"), {PACKING_LZ4, "lz4", 256 * KIB, 0}},
    {MAGIC(0, "\x02\x21\x4C\x18"), {PACKING_LZ4_LEGACY, "lz4", 17 * MIB, 0}},
    {MAGIC(0, "PK\3\4"), {PACKING_ZIP, "zip", 512 * KIB, 0}},
    {MAGIC(0, "PK\5\6"), {PACKING_ZIP, "zip", 512 * KIB, 0}},
    {MAGIC(0, "7z\xBC\xAF\x27\x1C"), {PACKING_UNSUPPORTED, "7z", 0, 0}},
    {MAGIC(0, "Rar!\x1A\x07"), {PACKING_UNSUPPORTED, "rar", 0, 0}},
};

static uint64_t zstd_window(const uint8_t *frame) {
    enum { SINGLE_SEGMENT = 0x20 };
    if (frame[0] != 0x28) return 0;
    if (!(frame[4] & SINGLE_SEGMENT)) return (uint64_t)(8 + (frame[5] & 7)) << (7 + frame[5] / 8);
    /* The window is the whole content. Short size fields mean that it is within the decoder's state. */
    const uint8_t *size = frame + 5 + (1U << (frame[4] & 3)) / 2;
    if (frame[4] >> 6 < 2) return 0;
    return frame[4] >> 6 == 2 ? load32(size) : MIN(load64(size), UINT64_MAX / 16);
}

static size_t lz4_block_bytes(const uint8_t *frame) {
    return (size_t)1 << (8 + 2 * (frame[5] >> 4 & 7));
}

Packing packing_of(const uint8_t *bytes, size_t size) {
    uint8_t head[STREAM_HEAD] = {0};
    memcpy(head, bytes, MIN(size, sizeof head));
    for (size_t i = 0; i < COUNT_OF(SIGNATURES); i++) {
        const Signature *signature = &SIGNATURES[i];
        if (signature->offset + signature->size > size ||
            memcmp(head + signature->offset, signature->bytes, signature->size) != 0)
            continue;
        Packing packing = signature->packing;
        if (packing.kind == PACKING_ZSTD) packing.window_bytes = zstd_window(head);
        /* A block is held twice: as read and as decoded. */
        if (packing.kind == PACKING_LZ4) packing.state_bytes += 2 * lz4_block_bytes(head);
        return packing;
    }
    return (Packing){.kind = PACKING_NONE};
}
