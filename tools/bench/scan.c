/* scan GRAPH.mcsr sequential|sparse|scattered uring|sync
 *
 * Times one scanner's reads past the page cache, with none of a solver's work, and prints the figures as
 * JSON. */
#include "base/random.h"
#include "store/scanner.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { SPARSE_STRIDE = 4096, SCATTERED_SHARE = 8, MEMORY_LIMIT_MIB = 256 };

typedef struct {
    Arena arena;
    Store store;
    Scanner *scanner;
    uint64_t lists, arcs;
} Scan;

static Status read_range(Scan *scan, VertexRange range, const Bits *wanted) {
    scanner_seek(scan->scanner, range, wanted);
    for (Vertex v; scanner_next(scan->scanner, &v); scan->lists++)
        for (Piece piece; scanner_piece(scan->scanner, &piece);) scan->arcs += piece.size;
    return scanner_status(scan->scanner);
}

static Status read_sequential(Scan *scan) {
    return read_range(scan, store_all(&scan->store), NULL);
}

/* Decodes so little that the disk sets the pace. */
static Status read_sparse(Scan *scan) {
    const Vertex vertices = scan->store.header.vertices;
    Bits *wanted = bits_allocate(&scan->arena, vertices);
    TRY(scan->arena.status);
    for (uint64_t v = 0; v < vertices; v += SPARSE_STRIDE) bits_add(wanted, (Vertex)v);
    return read_range(scan, store_all(&scan->store), wanted);
}

/* Wants the first list of a random share of the index's entries, as a batch of swaps would. */
static Status read_scattered(Scan *scan) {
    const Store *store = &scan->store;
    Bits *wanted = bits_allocate(&scan->arena, store->header.vertices);
    TRY(scan->arena.status);
    Random random = random_seeded(1);
    for (uint32_t i = 0; i < store->header.index_entries; i++)
        if (!i || !random_below(&random, SCATTERED_SHARE)) bits_add(wanted, store->index[i].vertex);
    return read_range(scan, store_all(store), wanted);
}

typedef struct {
    const char *name;
    Status (*read)(Scan *scan);
} Pattern;

static const Pattern *find_pattern(const char *name) {
    static const Pattern patterns[] = {
        {"sequential", read_sequential}, {"sparse", read_sparse}, {"scattered", read_scattered}};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (strcmp(name, patterns[i].name) == 0) return &patterns[i];
    return NULL;
}

static Status time_pattern(Context *context, const char *path, const Pattern *pattern, Scan *scan) {
    TRY(store_open(context, path, &scan->store));
    TRY(scanner_open(context, &scan->store, &scan->scanner));
    const double start = clock_seconds();
    const Status status = pattern->read(scan);
    const double seconds = clock_seconds() - start;
    scanner_close(scan->scanner);
    TRY(status);
    printf("{\"seconds\": %.9f, \"lists\": %" PRIu64 ", \"arcs\": %" PRIu64 ", \"bytes\": %" PRIu64 "}\n",
           seconds, scan->lists, scan->arcs, scan->store.header.blocks_end);
    return STATUS_OK;
}

int main(int argc, char **argv) {
    const Pattern *pattern = argc == 4 ? find_pattern(argv[2]) : NULL;
    if (!pattern || (strcmp(argv[3], "uring") != 0 && strcmp(argv[3], "sync") != 0)) {
        fputs("usage: scan GRAPH.mcsr sequential|sparse|scattered uring|sync\n", stderr);
        return STATUS_USAGE;
    }
    Monitor monitor;
    monitor_init(&monitor);
    Context context = {.memory_limit = MEMORY_LIMIT_MIB * MIB,
                       .threads = 1,
                       .io = strcmp(argv[3], "uring") == 0 ? IO_URING : IO_SYNC,
                       .drop_cache = true,
                       .monitor = &monitor};
    Scan scan = {.arena = arena_open(&context)};
    const Status status = time_pattern(&context, argv[1], pattern, &scan);
    if (status != STATUS_OK) fprintf(stderr, "scan: %s\n", context.message);
    store_close(&scan.store);
    return (int)arena_finish(&scan.arena, status);
}
