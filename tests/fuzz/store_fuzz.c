/* The .mcsr reader. The input is a script of changes to a sound file: a byte that chooses the file and
 * whether its checksums are then repaired, so that the checks behind them are reached; then triples of a
 * 16-bit place and a new byte. */
#include "base/bytes.h"
#include "export/export.h"
#include "fuzz/harness.h"
#include "sets/set_file.h"
#include "solve/check.h"
#include "store/block.h"
#include "store/layout.h"

#include <stdio.h>
#include <unistd.h>
#include <xxhash.h>

enum {
    ORIGINALS = 5,
    FILE_CAPACITY = 1 << 16,
    HUB_DEGREE = BLOCK_ARCS + 50,
    MOST_SCANNED_VERTICES = 1 << 20
};

typedef struct {
    uint8_t bytes[FILE_CAPACITY];
    StoreHeader header;
} File;

/* After the labelled graphs: one with weights, and one with a list that spans blocks. */
static const char *original_text(unsigned choice) {
    static char text[16 * HUB_DEGREE];
    if (choice < 3) return fuzz_labelled_graph(choice);
    int size = sprintf(text, "%s", choice == 3 ? "4 3 10\n5 2 3\n6 1 3\n7 1 2\n8\n" : "0,1\n");
    for (int leaf = 2; choice == 4 && leaf <= HUB_DEGREE; leaf++)
        size += sprintf(text + size, "0,%d\n", leaf);
    return fuzz_file(FUZZ_GRAPH, text, (size_t)size);
}

static const File *original(unsigned choice) {
    static File files[ORIGINALS];
    File *file = &files[choice];
    if (file->header.bytes) return file;
    Store store;
    const ImportSettings settings = {.input = original_text(choice)};
    fuzz_require(import_graph(fuzz_start(), &settings, &store, &(ImportReport){0}) == STATUS_OK,
                 "it converts");
    file->header = store.header;
    fuzz_require(pread(store.fd, file->bytes, FILE_CAPACITY, 0) == (ssize_t)store.header.bytes, "it fits");
    store_close(&store);
    return file;
}

/* Blocks are followed as they now stand; the other parts are sealed where they were. */
static void repair_checksums(File *file) {
    const StoreHeader *header = &file->header;
    seal(file->bytes, HEADER_SIZE - CHECKSUM_SIZE, 0);
    BlockHeader block;
    for (uint64_t at = HEADER_SIZE; at + BLOCK_HEADER_SIZE <= header->blocks_end;) {
        block_parse_header(file->bytes + at, &block);
        const uint64_t size = (uint64_t)BLOCK_HEADER_SIZE + block.stored_size;
        if (size > header->blocks_end - at) break;
        store64(file->bytes + at, XXH3_64bits(file->bytes + at + CHECKSUM_SIZE, size - CHECKSUM_SIZE));
        at += size;
    }
    seal(file->bytes + header->blocks_end, index_stored_size(header) - CHECKSUM_SIZE, header->blocks_end);
    for (const SectionPlace *place = header->sections; place < header->sections + SECTION_KINDS; place++)
        if (place->offset) seal(file->bytes + place->offset, place->size, place->offset);
}

/* Each reader gets its turn, whatever the others made of the file. */
static Status read_every_way(Context *context, const Store *store) {
    char label[16];
    const Vertex vertices = store->header.vertices;
    if (vertices) (void)vertex_label(context, store, vertices - 1, label, sizeof label);
    if (vertices > MOST_SCANNED_VERTICES) return context->failed ? STATUS_BAD_INPUT : STATUS_OK;
    bool was_refused = export_graph(context, store, EXPORT_METIS, "/dev/null") != STATUS_OK;
    was_refused |= export_graph(context, store, EXPORT_EDGES, "/dev/null") != STATUS_OK;
    const Status status = check_graph(context, store, &(GraphReport){0});
    return status == STATUS_OK && context->failed && was_refused ? STATUS_BAD_INPUT : status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static File file;
    if (!size) return 0;
    const File *sound = original(data[0] / 2 % ORIGINALS);
    const size_t bytes = sound->header.bytes;
    const bool is_repaired = data[0] % 2;
    file = *sound;
    for (size_t at = 1; at + 3 <= size; at += 3)
        file.bytes[(size_t)(data[at] | data[at + 1] << 8) % bytes] = data[at + 2];
    if (is_repaired) repair_checksums(&file);
    Context *context = fuzz_start();
    Store store;
    Status status = store_open(context, fuzz_file(FUZZ_GRAPH, file.bytes, bytes), &store);
    if (status == STATUS_OK) status = read_every_way(context, &store);
    store_close(&store);
    fuzz_require(is_repaired || (status == STATUS_OK) == (memcmp(file.bytes, sound->bytes, bytes) == 0),
                 "checksums catch every change");
    fuzz_end(context, status);
    return 0;
}
