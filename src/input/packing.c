#include "input/packing.h"

#include "base/bytes.h"

#include <fnmatch.h>
#include <strings.h>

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
    {MAGIC(1, "\x2A\x4D\x18"), {PACKING_ZSTD, "zstd", MIB, 0}},
    {MAGIC(0, "\x04\x22\x4D\x18"), {PACKING_LZ4, "lz4", 256 * KIB, 0}},
    {MAGIC(0, "\x02\x21\x4C\x18"), {PACKING_LZ4, "lz4", 24 * MIB, 0}},
    {MAGIC(0, "PK\3\4"), {PACKING_ZIP, "zip", 512 * KIB, 0}},
    {MAGIC(0, "PK\5\6"), {PACKING_ZIP, "zip", 512 * KIB, 0}},
    {MAGIC(0, "7z\xBC\xAF\x27\x1C"), {PACKING_UNSUPPORTED, "7z", 0, 0}},
    {MAGIC(0, "Rar!\x1A\x07"), {PACKING_UNSUPPORTED, "rar", 0, 0}},
};

/* The largest that the tools' presets choose, for a header that does not tell. */
static const uint64_t USUAL_WINDOW = 128 * MIB;

static size_t skip_xz_number(const uint8_t *head, size_t at) {
    while (at < STREAM_HEAD / 2 && head[at] & 0x80) at++;
    return at + 1;
}

/* The dictionary size is the property of the first block's last filter, LZMA2. */
static uint64_t xz_window(const uint8_t *head) {
    enum { BLOCK = 12, HAS_PACKED_SIZE = 0x40, HAS_PLAIN_SIZE = 0x80, LZMA2 = 0x21 };
    if (head[BLOCK] == 0) return 0;
    const uint8_t flags = head[BLOCK + 1];
    size_t at = BLOCK + 2;
    if (flags & HAS_PACKED_SIZE) at = skip_xz_number(head, at);
    if (flags & HAS_PLAIN_SIZE) at = skip_xz_number(head, at);
    for (unsigned earlier = flags & 3U; earlier; earlier--) at += 2 + (head[at + 1] & 7U);
    if (head[at] != LZMA2 || head[at + 2] > 40) return USUAL_WINDOW;
    return (uint64_t)(2 | (head[at + 2] & 1)) << (head[at + 2] / 2 + 11);
}

static uint64_t zstd_window(const uint8_t *head) {
    enum { SINGLE_SEGMENT = 0x20, SHORT_SKIP = 256 };
    if (head[0] != 0x28 && load32(head + 4) > SHORT_SKIP) return USUAL_WINDOW;
    const uint8_t *frame = head[0] == 0x28 ? head : head + 8 + load32(head + 4);
    if (!(frame[4] & SINGLE_SEGMENT)) return (uint64_t)(8 + (frame[5] & 7)) << (7 + frame[5] / 8);
    /* The window is the whole content. Short size fields mean that it is within the decoder's state. */
    const uint8_t *size = frame + 5 + (1U << (frame[4] & 3)) / 2;
    if (frame[4] >> 6 < 2) return 0;
    return frame[4] >> 6 == 2 ? load32(size) : load64(size);
}

/* libarchive holds a block twice: as read and as decoded. */
static uint64_t lz4_window(const uint8_t *head) {
    return head[0] == 0x04 ? (uint64_t)1 << (8 + 2 * (head[5] >> 4 & 7)) : 0;
}

Packing packing_of(const Stream *stream) {
    for (size_t i = 0; i < COUNT_OF(SIGNATURES); i++) {
        const Signature *signature = &SIGNATURES[i];
        if (signature->offset + signature->size > stream->head_size ||
            memcmp(stream->head + signature->offset, signature->bytes, signature->size) != 0)
            continue;
        Packing packing = signature->packing;
        if (packing.kind == PACKING_XZ) packing.window_bytes = xz_window(stream->head);
        if (packing.kind == PACKING_ZSTD) packing.window_bytes = zstd_window(stream->head);
        if (packing.kind == PACKING_LZ4) packing.state_bytes += 2 * lz4_window(stream->head);
        return packing;
    }
    return (Packing){.kind = PACKING_NONE};
}

static const char *const NEVER_GRAPHS[] = {".*",     "readme*", "licen[cs]e*", "copying*",  "citation*",
                                           "meta.*", "ent.*",   "rel.*",       "*.htm",     "*.html",
                                           "*.md",   "*.pdf",   "*.bib",       "*.png",     "*.jpg",
                                           "*.json", "*.sha*",  "*.md5",       "*.offsets", "thumbs.db"};
static const char *const LIKELY_GRAPHS[] = {"out.*",  "*.mtx*", "*.graph*", "*.metis*",  "*.gr",    "*.gr.*",
                                            "*.clq*", "*.col",  "*.mis",    "*.dimacs*", "*.mcsr*", "*edge*"};

static bool matches_any(const char *name, const char *const *patterns, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (fnmatch(patterns[i], name, FNM_CASEFOLD) == 0) return true;
    return false;
}

/* SuiteSparse puts NAME/NAME.mtx beside other matrices, such as NAME/NAME_coord.mtx. */
static bool is_main_matrix(const char *path, const char *name) {
    const size_t stem = strcspn(name, "."), before = (size_t)(name - path);
    return strcasecmp(name + stem, ".mtx") == 0 && before > stem && strncmp(name - stem - 1, name, stem) == 0;
}

unsigned member_rank(const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    if (matches_any(name, NEVER_GRAPHS, COUNT_OF(NEVER_GRAPHS))) return 0;
    if (is_main_matrix(path, name)) return 3;
    return matches_any(name, LIKELY_GRAPHS, COUNT_OF(LIKELY_GRAPHS)) ? 2 : 1;
}
