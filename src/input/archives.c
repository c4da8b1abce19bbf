#include "input/archives.h"

#include "input/libarchive.h"

#include <errno.h>
#include <locale.h>
#include <string.h>

enum { ZIP_MEMBER_MARK = 0x504B0304, ZIP_END_MARK = 0x504B0506, ZIP_END_SIZE = 22 };

/* A zip member's own window is hidden; this is the largest that the usual tools choose. */
static const uint64_t ZIP_MEMBER_WINDOW = 64 * MIB;

typedef struct {
    Layer layer;
    Libarchive library;
    struct archive *archive;
    locale_t utf8;      /* NULL if the system has no such locale */
    Status feed_status; /* why the packed stream failed, which libarchive cannot carry */

    /* Of a zip: its last four bytes, and where its last member starts and its end record ends, or 0. */
    uint32_t last_bytes;
    uint64_t last_member_at, ends_at;

    uint8_t block[PACKED_BLOCK];
} ArchiveDecoder;

static Status archive_failure(const ArchiveDecoder *decoder) {
    const Layer *layer = &decoder->layer;
    TRY(decoder->feed_status);
    if (decoder->library.archive_errno(decoder->archive) == ENOMEM) return layer_out_of_memory(layer);
    const char *cause = decoder->library.archive_error_string(decoder->archive);
    if (cause && (strcasestr(cause, "passphrase") || strcasestr(cause, "crypt")))
        return FAIL(layer->stream.context, STATUS_BAD_INPUT,
                    "%s: the archive is encrypted; unpack it first, or pipe the file in with `unzip -p`",
                    layer->packed->name);
    if (cause && strstr(cause, "compression method"))
        return FAIL(
            layer->stream.context, STATUS_BAD_INPUT,
            "%s: libarchive cannot decode it: %s; unpack it first, or pipe the file in with `unzip -p`",
            layer->packed->name, cause);
    return layer_damaged(layer, 0, cause);
}

static Status produce_member(Stream *stream, uint8_t *bytes, size_t capacity, size_t *size) {
    ArchiveDecoder *decoder = (ArchiveDecoder *)stream;
    TRY(layer_check_growth(&decoder->layer, stream->produced));
    const la_ssize_t got = decoder->library.archive_read_data(decoder->archive, bytes, capacity);
    if (got < 0) return archive_failure(decoder);
    *size = (size_t)got;
    return decoder->feed_status;
}

/* Read as a stream, a zip would pass for whole if it were cut between members or followed by another. */
static void watch_zip(ArchiveDecoder *decoder, size_t size) {
    const uint64_t start = stream_position(decoder->layer.packed) - size;
    for (size_t i = 0; i < size; i++) {
        decoder->last_bytes = decoder->last_bytes << 8 | decoder->block[i];
        if (decoder->last_bytes == ZIP_MEMBER_MARK) decoder->last_member_at = start + i - 3;
        if (decoder->last_bytes == ZIP_END_MARK) decoder->ends_at = start + i - 3 + ZIP_END_SIZE;
    }
}

static la_ssize_t feed(struct archive *archive, void *state, const void **bytes) {
    (void)archive;
    ArchiveDecoder *decoder = state;
    size_t size;
    *bytes = decoder->block;
    decoder->feed_status = stream_read(decoder->layer.packed, decoder->block, sizeof decoder->block, &size);
    if (decoder->feed_status != STATUS_OK) return ARCHIVE_FATAL;
    if (decoder->layer.packing.kind == PACKING_ZIP) watch_zip(decoder, size);
    return (la_ssize_t)size;
}

static void enable(const ArchiveDecoder *decoder, PackingKind kind) {
    struct archive *archive = decoder->archive;
    if (kind == PACKING_TAR) {
        decoder->library.archive_read_support_format_tar(archive);
        decoder->library.archive_read_set_options(archive, "tar:read_concatenated_archives");
    } else if (kind == PACKING_ZIP) {
        decoder->library.archive_read_support_format_zip_streamable(archive);
    } else {
        decoder->library.archive_read_support_format_raw(archive);
        decoder->library.archive_read_support_format_empty(archive);
        decoder->library.archive_read_support_filter_compress(archive);
    }
}

/* libarchive spells names in the thread's locale, and withholds those that it cannot. */
static int next_header(const ArchiveDecoder *decoder, struct archive_entry **entry, const char **path) {
    const locale_t before = uselocale(decoder->utf8);
    const int result = decoder->library.archive_read_next_header(decoder->archive, entry);
    *path = result == ARCHIVE_OK || result == ARCHIVE_WARN ? decoder->library.archive_entry_pathname(*entry)
                                                           : NULL;
    uselocale(before);
    return result;
}

static Status enter_only_stream(ArchiveDecoder *decoder) {
    const Layer *layer = &decoder->layer;
    /* The file itself counts as one. A repeated filter would have a state that nothing has reserved. */
    const int filters = decoder->library.archive_filter_count(decoder->archive);
    if (filters != 2)
        return layer_damaged(layer, 0, filters < 2 ? "its header is wrong" : "it is compressed twice");
    struct archive_entry *entry;
    const int result = decoder->library.archive_read_next_header(decoder->archive, &entry);
    if (result == ARCHIVE_EOF)
        return FAIL(layer->stream.context, STATUS_BAD_INPUT, "%s: the unpacked file is empty",
                    layer->packed->name);
    return result == ARCHIVE_OK ? STATUS_OK : archive_failure(decoder);
}

static void release_archive(Layer *layer) {
    ArchiveDecoder *decoder = (ArchiveDecoder *)layer;
    if (decoder->archive) decoder->library.archive_read_free(decoder->archive);
    if (decoder->utf8) freelocale(decoder->utf8);
}

Status archives_open(const Layer *model, Layer **layer) {
    TRY(layer_open(model, sizeof(ArchiveDecoder), layer));
    ArchiveDecoder *decoder = (ArchiveDecoder *)*layer;
    decoder->layer.stream.produce = produce_member;
    decoder->layer.release = release_archive;
    TRY(libarchive_load(*layer, &decoder->library));
    TRY(layer_reserve(*layer));
    decoder->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    decoder->archive = decoder->library.archive_read_new();
    if (!decoder->archive) return layer_out_of_memory(*layer);
    enable(decoder, model->packing.kind);
    if (decoder->library.archive_read_open(decoder->archive, decoder, NULL, feed, NULL) != ARCHIVE_OK)
        return archive_failure(decoder);
    return is_archive(model->packing.kind) ? STATUS_OK : enter_only_stream(decoder);
}

/* Reads on past the last member, because the checksums of any outer layers come at their ends. */
static Status check_end(ArchiveDecoder *decoder) {
    const Layer *layer = &decoder->layer;
    const uint64_t members_end = (uint64_t)decoder->library.archive_filter_bytes(decoder->archive, -1);
    const void *bytes;
    while (feed(NULL, decoder, &bytes) > 0) continue;
    TRY(decoder->feed_status);
    if (layer->packing.kind != PACKING_ZIP) return STATUS_OK;
    if (decoder->last_member_at > members_end)
        return layer_damaged(layer, 0, "more members follow its directory, as if two zips were joined");
    const bool has_end = decoder->ends_at && decoder->ends_at <= stream_position(layer->packed);
    return has_end ? STATUS_OK : layer_damaged(layer, 0, NULL);
}

static bool has_own_window(const ArchiveDecoder *decoder) {
    const char *format = decoder->library.archive_format_name(decoder->archive);
    return decoder->layer.packing.kind == PACKING_ZIP && format && !strstr(format, "deflation") &&
           !strstr(format, "uncompressed");
}

Status archives_next_member(Layer *layer, const char **path) {
    ArchiveDecoder *decoder = (ArchiveDecoder *)layer;
    struct archive_entry *entry;
    do {
        const int result = next_header(decoder, &entry, path);
        if (result == ARCHIVE_EOF) return check_end(decoder);
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN) return archive_failure(decoder);
    } while (decoder->library.archive_entry_filetype(entry) != AE_IFREG ||
             decoder->library.archive_entry_hardlink(entry));
    if (!*path) *path = "?";
    layer->packing.window_bytes = has_own_window(decoder) ? ZIP_MEMBER_WINDOW : 0;
    return layer_reserve(layer);
}
