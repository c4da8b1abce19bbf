/* The reader of SciPy's matrices. An archive's checksums would stop nearly every change, so the input is the
 * arrays alone, one after another, and is packed here. */
#include "fuzz/harness.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

enum { MOST_BYTES = 8192 };

static void add_member(struct archive *archive, const char *name, const uint8_t *bytes, size_t size) {
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, name);
    archive_entry_set_mode(entry, AE_IFREG | 0644);
    archive_entry_set_size(entry, (la_int64_t)size);
    archive_write_header(archive, entry);
    archive_write_data(archive, bytes, size);
    archive_entry_free(entry);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const NAMES[] = {"format.npy",  "shape.npy",  "data.npy", "indptr.npy",
                                        "indices.npy", "coords.npy", "row.npy",  "col.npy"};
    static uint8_t packed[4 * MOST_BYTES];
    if (!size || size > MOST_BYTES) return 0;
    size_t packed_size = 0;
    struct archive *archive = archive_write_new();
    archive_write_set_format_ustar(archive);
    archive_write_open_memory(archive, packed, sizeof packed, &packed_size);
    const uint8_t *at = data, *end = data + size;
    for (size_t i = 0; i < COUNT_OF(NAMES) && at < end; i++) {
        const uint8_t *next = memmem(at + 1, (size_t)(end - at) - 1, "\x93NUMPY", 6);
        add_member(archive, NAMES[i], at, (size_t)((next ? next : end) - at));
        at = next ? next : end;
    }
    archive_write_free(archive);
    const ImportSettings settings = {.input = fuzz_file(FUZZ_GRAPH, packed, packed_size),
                                     .bipartite = size % 2};
    Context *context = fuzz_start();
    fuzz_end(context, fuzz_import(context, &settings));
    return 0;
}
