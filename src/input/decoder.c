#include "input/decoder.h"

#include "base/memory.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <zlib.h>

enum { PACKED_BLOCK = 32 * 1024, GZIP_ONLY = 16 + MAX_WBITS, ZIP_END_SIZE = 22 };

/* A zip member's own window is hidden; this is the largest that the usual tools choose. */
static const uint64_t ZIP_MEMBER_WINDOW = 64 * MIB;

struct Decoder {
    Stream stream;
    Arena arena;
    Stream *packed;
    const Stream *file;
    Packing packing;
    size_t keep_free, reserved, window_reserved;
    Status feed_status; /* why `packed` failed, which libarchive cannot carry */

    struct archive *archive;
    uint32_t last_bytes;  /* of a zip, looking for its end record */
    uint64_t zip_ends_at; /* 0 until that is seen */

    /* gzip goes through zlib itself, because libarchive ignores its checksums. */
    z_stream gzip;
    bool has_gzip, is_between_members;

    uint8_t block[PACKED_BLOCK];
};

static Status damaged(const Decoder *decoder, const char *cause) {
    return FAIL(decoder->stream.context, STATUS_BAD_INPUT,
                "%s: the %s data is truncated or damaged before byte %" PRIu64 ": %s", decoder->packed->name,
                decoder->packing.name, stream_position(decoder->packed), cause ? cause : "it ends early");
}

static Status archive_failure(const Decoder *decoder) {
    TRY(decoder->feed_status);
    if (archive_errno(decoder->archive) == ENOMEM)
        return FAIL_SYSTEM(decoder->stream.context, ENOMEM, "%s: cannot decode", decoder->packed->name);
    return damaged(decoder, archive_error_string(decoder->archive));
}

static Status window_too_large(const Decoder *decoder, uint64_t missing) {
    return FAIL(decoder->stream.context, STATUS_RESOURCE,
                "%s: its %s decoder needs %" PRIu64 "M: raise --memory by at least %" PRIu64
                "M, or pipe the unpacked file in",
                decoder->packed->name, decoder->packing.name,
                (decoder->packing.state_bytes / MIB + decoder->packing.window_bytes / MIB) + 1,
                missing / MIB + 1);
}

static size_t spare_memory(const Decoder *decoder) {
    const size_t available = memory_available(decoder->stream.context);
    return available - MIN(available, decoder->keep_free);
}

static Status reserve(Decoder *decoder, size_t bytes) {
    TRY(memory_reserve(decoder->stream.context, bytes));
    decoder->reserved += bytes;
    return STATUS_OK;
}

static Status reserve_window(Decoder *decoder, uint64_t window) {
    decoder->packing.window_bytes = window;
    const size_t more = MIN(window - decoder->window_reserved, spare_memory(decoder));
    decoder->window_reserved += more;
    return reserve(decoder, more);
}

static Status check_growth(const Decoder *decoder) {
    const uint64_t produced = decoder->stream.produced, window = decoder->packing.window_bytes;
    if (MIN(produced, window) > decoder->window_reserved)
        return window_too_large(decoder, window - decoder->window_reserved);
    if (produced > EXPANSION_ALLOWANCE + EXPANSION_RATIO * decoder->file->produced)
        return FAIL(decoder->stream.context, STATUS_BAD_INPUT,
                    "%s: its first %" PRIu64 " bytes expand to %" PRIu64 ", past the limit of %d to 1 that "
                    "guards against compression bombs; if the file is sound, pipe the unpacked file in",
                    decoder->file->name, decoder->file->produced, produced, EXPANSION_RATIO);
    return STATUS_OK;
}

/* Starts the next member of a gzip file. Zeros, with which tapes and some tools pad a file, are skipped. */
static void resume_gzip(Decoder *decoder) {
    z_stream *gzip = &decoder->gzip;
    for (; gzip->avail_in && !*gzip->next_in; gzip->avail_in--) gzip->next_in++;
    if (gzip->avail_in) decoder->is_between_members = inflateReset(gzip) != Z_OK;
}

static Status inflate_some(Decoder *decoder) {
    const int result = inflate(&decoder->gzip, Z_NO_FLUSH);
    decoder->is_between_members = result == Z_STREAM_END;
    return result == Z_OK || result == Z_STREAM_END ? STATUS_OK : damaged(decoder, decoder->gzip.msg);
}

static Status produce_gzip(Stream *stream, uint8_t *bytes, size_t capacity, size_t *size) {
    Decoder *decoder = (Decoder *)stream;
    z_stream *gzip = &decoder->gzip;
    TRY(check_growth(decoder));
    gzip->next_out = bytes;
    gzip->avail_out = (uInt)MIN(capacity, MIB);
    while (gzip->next_out == bytes) {
        if (!gzip->avail_in) {
            size_t got;
            TRY(stream_read(decoder->packed, decoder->block, sizeof decoder->block, &got));
            if (!got && decoder->is_between_members) break;
            gzip->next_in = decoder->block;
            gzip->avail_in = (uInt)got;
        }
        if (decoder->is_between_members) resume_gzip(decoder);
        if (!decoder->is_between_members) TRY(inflate_some(decoder));
    }
    *size = (size_t)(gzip->next_out - bytes);
    return STATUS_OK;
}

static Status produce_unpacked(Stream *stream, uint8_t *bytes, size_t capacity, size_t *size) {
    Decoder *decoder = (Decoder *)stream;
    TRY(check_growth(decoder));
    const la_ssize_t got = archive_read_data(decoder->archive, bytes, capacity);
    if (got < 0) return archive_failure(decoder);
    *size = (size_t)got;
    return decoder->feed_status;
}

/* Read as a stream, a zip that is cut between members or in its directory would pass for whole. */
static void watch_for_zip_end(Decoder *decoder, size_t size) {
    const uint64_t start = stream_position(decoder->packed) - size;
    for (size_t i = 0; i < size; i++) {
        decoder->last_bytes = decoder->last_bytes << 8 | decoder->block[i];
        if (decoder->last_bytes == 0x504B0506) decoder->zip_ends_at = start + i - 3 + ZIP_END_SIZE;
    }
}

static la_ssize_t feed(struct archive *archive, void *state, const void **bytes) {
    (void)archive;
    Decoder *decoder = state;
    size_t size;
    *bytes = decoder->block;
    decoder->feed_status = stream_read(decoder->packed, decoder->block, sizeof decoder->block, &size);
    if (decoder->feed_status != STATUS_OK) return ARCHIVE_FATAL;
    if (decoder->packing.kind == PACKING_ZIP) watch_for_zip_end(decoder, size);
    return (la_ssize_t)size;
}

static int enable(struct archive *archive, PackingKind kind) {
    if (kind == PACKING_TAR) return archive_read_support_format_tar(archive);
    if (kind == PACKING_ZIP) return archive_read_support_format_zip_streamable(archive);
    archive_read_support_format_raw(archive);
    archive_read_support_format_empty(archive);
    if (kind == PACKING_BZIP2) return archive_read_support_filter_bzip2(archive);
    if (kind == PACKING_XZ) return archive_read_support_filter_xz(archive);
    if (kind == PACKING_ZSTD) return archive_read_support_filter_zstd(archive);
    if (kind == PACKING_LZ4) return archive_read_support_filter_lz4(archive);
    return archive_read_support_filter_compress(archive);
}

static Status start_libarchive(Decoder *decoder) {
    Context *context = decoder->stream.context;
    const char *name = decoder->packed->name;
    struct archive *archive = decoder->archive = archive_read_new();
    if (!archive) return FAIL_SYSTEM(context, ENOMEM, "%s: cannot decode", name);
    if (enable(archive, decoder->packing.kind) != ARCHIVE_OK)
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: this libarchive cannot read %s; pipe the unpacked file in", name,
                    decoder->packing.name);
    if (archive_read_open(archive, decoder, NULL, feed, NULL) != ARCHIVE_OK) return archive_failure(decoder);
    if (is_archive(decoder->packing.kind)) return STATUS_OK;
    /* The file itself counts as one. A repeated filter would have a window that nothing has reserved. */
    const int filters = archive_filter_count(archive);
    if (filters != 2) return damaged(decoder, filters < 2 ? "its header is wrong" : "it is compressed twice");
    struct archive_entry *entry;
    const int result = archive_read_next_header(archive, &entry);
    if (result == ARCHIVE_EOF) return FAIL(context, STATUS_BAD_INPUT, "%s: the unpacked file is empty", name);
    return result == ARCHIVE_OK ? STATUS_OK : archive_failure(decoder);
}

static Status start(Decoder *decoder) {
    const Packing *packing = &decoder->packing;
    const size_t spare = spare_memory(decoder);
    if (packing->state_bytes > spare)
        return window_too_large(decoder, packing->state_bytes - spare + packing->window_bytes);
    TRY(reserve(decoder, packing->state_bytes));
    TRY(reserve_window(decoder, packing->window_bytes));
    if (packing->kind != PACKING_GZIP) return start_libarchive(decoder);
    decoder->stream.produce = produce_gzip;
    decoder->has_gzip = inflateInit2(&decoder->gzip, GZIP_ONLY) == Z_OK;
    if (decoder->has_gzip) return STATUS_OK;
    return FAIL_SYSTEM(decoder->stream.context, ENOMEM, "%s: cannot decode", decoder->packed->name);
}

Status decoder_open(Stream *packed, const Stream *file, Packing packing, size_t keep_free,
                    Decoder **decoder) {
    Arena arena = arena_open(packed->context);
    Decoder *opened = *decoder = ARENA_ARRAY(&arena, Decoder, 1);
    if (!opened) return arena.status;
    opened->stream = (Stream){.context = packed->context, .name = packed->name, .produce = produce_unpacked};
    opened->arena = arena;
    opened->packed = packed;
    opened->file = file;
    opened->packing = packing;
    opened->keep_free = keep_free;
    const Status status = start(opened);
    if (status == STATUS_OK) return status;
    decoder_close(opened);
    *decoder = NULL;
    return status;
}

/* Reads on past the last member, because the checksums of any outer layers come at their ends. */
static Status check_end(Decoder *decoder) {
    const void *bytes;
    while (feed(NULL, decoder, &bytes) > 0) continue;
    TRY(decoder->feed_status);
    const bool has_end = decoder->zip_ends_at && decoder->zip_ends_at <= stream_position(decoder->packed);
    return decoder->packing.kind == PACKING_ZIP && !has_end ? damaged(decoder, NULL) : STATUS_OK;
}

static bool has_own_window(const Decoder *decoder) {
    const char *format = archive_format_name(decoder->archive);
    return decoder->packing.kind == PACKING_ZIP && format && !strstr(format, "deflation") &&
           !strstr(format, "uncompressed");
}

Status decoder_next_member(Decoder *decoder, const char **path) {
    *path = NULL;
    struct archive_entry *entry;
    do {
        const int result = archive_read_next_header(decoder->archive, &entry);
        if (result == ARCHIVE_EOF) return check_end(decoder);
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN) return archive_failure(decoder);
    } while (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry));
    /* A name that the locale cannot spell is withheld. */
    *path = archive_entry_pathname(entry);
    if (!*path) *path = archive_entry_pathname_utf8(entry);
    if (!*path) *path = "?";
    return has_own_window(decoder) ? reserve_window(decoder, ZIP_MEMBER_WINDOW) : STATUS_OK;
}

Stream *decoder_stream(Decoder *decoder) {
    return &decoder->stream;
}

void decoder_close(Decoder *decoder) {
    if (!decoder) return;
    if (decoder->has_gzip) inflateEnd(&decoder->gzip);
    if (decoder->archive) archive_read_free(decoder->archive);
    memory_unreserve(decoder->stream.context, decoder->reserved);
    Arena arena = decoder->arena;
    arena_close(&arena);
}
