#include "store/store.h"

#include "base/bits.h"
#include "base/bytes.h"
#include "store/block.h"
#include "store/layout.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* Visiting a vertex takes about as long as decoding this many arcs. */
enum { VERTEX_COST = 16 };

/* The trial favours copying: its source stays in the processor's cache, and its mapping is small. */
enum { TRIAL_BYTES = 256 * 1024, COPY_HANDICAP = 4 };

static bool index_is_ordered(const Store *store) {
    const IndexEntry *index = store->index;
    bool ordered = index[0].vertex == 0 && index[0].offset == HEADER_SIZE && index[0].arcs_before == 0;
    for (uint32_t i = 0; i < store->header.index_entries; i++)
        ordered &= index[i].vertex <= index[i + 1].vertex && index[i].offset <= index[i + 1].offset &&
                   index[i].arcs_before <= index[i + 1].arcs_before;
    return ordered;
}

static Status read_index(Context *context, Store *store) {
    const StoreHeader *header = &store->header;
    const size_t size = index_stored_size(header);
    store->index = ARENA_ARRAY(&store->arena, IndexEntry, header->index_entries + 1);
    uint8_t *bytes = ARENA_ARRAY(&store->arena, uint8_t, size);
    TRY(store->arena.status);
    TRY(file_read_at(context, store->fd, store->name, header->blocks_end, bytes, size));
    for (size_t i = 0; i < header->index_entries; i++) {
        const uint8_t *entry = bytes + i * INDEX_ENTRY_SIZE;
        store->index[i] = (IndexEntry){load32(entry), load64(entry + 4), load64(entry + 12)};
    }
    store->index[header->index_entries] = (IndexEntry){header->vertices, header->blocks_end, header->arcs};
    if (!is_sealed(bytes, size - CHECKSUM_SIZE, header->blocks_end) || !index_is_ordered(store))
        return FAIL(context, STATUS_BAD_INPUT, "%s: the index at byte %" PRIu64 " is damaged", store->name,
                    header->blocks_end);
    arena_free(&store->arena, bytes);
    return STATUS_OK;
}

static double seconds_to_map(const Store *store) {
    const double start = clock_seconds();
    void *mapping = mmap(NULL, TRIAL_BYTES, PROT_READ, MAP_SHARED, store->fd, 0);
    if (mapping == MAP_FAILED) return INFINITY;
    const volatile uint8_t *bytes = mapping;
    for (size_t at = 0; at < TRIAL_BYTES; at += 4 * KIB) (void)bytes[at];
    munmap(mapping, TRIAL_BYTES);
    return clock_seconds() - start;
}

/* Mapping saves a copy, but where page tables are emulated it costs several times as much as one, and some
 * file systems refuse it. The bytes are the same either way, so the clock may decide. */
static Status choose_access(Context *context, Store *store) {
    store->copies = true;
    if (store->header.bytes < MAP_WINDOW) return STATUS_OK;
    uint8_t *buffer = ARENA_ARRAY(&store->arena, uint8_t, TRIAL_BYTES);
    TRY(store->arena.status);
    double copying = INFINITY, mapping = INFINITY;
    for (int trial = 0; trial < 2; trial++) {
        const double start = clock_seconds();
        TRY(file_read_at(context, store->fd, store->name, 0, buffer, TRIAL_BYTES));
        copying = fmin(copying, clock_seconds() - start);
        mapping = fmin(mapping, seconds_to_map(store));
    }
    store->copies = mapping > COPY_HANDICAP * copying;
    arena_free(&store->arena, buffer);
    return STATUS_OK;
}

static Status read_outline(Context *context, Store *store, const char *name) {
    char *copy = ARENA_ARRAY(&store->arena, char, strlen(name) + 1);
    TRY(store->arena.status);
    store->name = memcpy(copy, name, strlen(name) + 1);
    struct stat file;
    if (fstat(store->fd, &file) != 0) return FAIL_SYSTEM(context, errno, "%s: cannot read", name);
    if (!S_ISREG(file.st_mode)) return FAIL(context, STATUS_BAD_INPUT, "%s: not a regular file", name);
    TRY(header_read(context, store->fd, name, (uint64_t)file.st_size, &store->header));
    TRY(read_index(context, store));
    TRY(choose_access(context, store));
    if (context->drop_cache && !store->scratch.context) store_evict(store);
    return STATUS_OK;
}

static Status start(Context *context, int fd, const char *name, Store *store) {
    store->arena = arena_open(context);
    store->fd = fd;
    store->window = MAP_WINDOW;
    const Status status = read_outline(context, store, name);
    if (status != STATUS_OK) store_close(store);
    return status;
}

Status store_open_descriptor(Context *context, int fd, const char *name, Store *store) {
    *store = (Store){0};
    return start(context, fd, name, store);
}

Status store_open(Context *context, const char *path, Store *store) {
    *store = (Store){0};
    int fd;
    TRY(file_open(context, path, &fd));
    return start(context, fd, path, store);
}

Status store_adopt(Context *context, Scratch *scratch, const char *name, Store *store) {
    *store = (Store){0};
    store->scratch = *scratch;
    *scratch = (Scratch){0};
    return start(context, store->scratch.fd, name, store);
}

void store_close(Store *store) {
    if (!store->arena.context) return;
    if (store->scratch.context)
        scratch_close(&store->scratch);
    else
        close(store->fd);
    arena_close(&store->arena);
    *store = (Store){0};
}

void store_evict(const Store *store) {
    (void)fdatasync(store->fd); /* dirty pages cannot be evicted */
    (void)posix_fadvise(store->fd, 0, 0, POSIX_FADV_DONTNEED);
}

bool store_passes_cache(const Context *context, const Store *store) {
    return context->drop_cache || (context->cache_limit && store->header.bytes > context->cache_limit);
}

static bool checksums_match(const uint8_t *blocks, uint64_t end) {
    BlockHeader header;
    for (uint64_t at = HEADER_SIZE; at < end; at += BLOCK_HEADER_SIZE + header.stored_size)
        if (end - at < BLOCK_HEADER_SIZE || !block_parse_header(blocks + at, &header) ||
            header.stored_size > end - at - BLOCK_HEADER_SIZE ||
            !block_checksum_matches(blocks + at, &header))
            return false;
    return true;
}

Status store_hold(Arena *arena, Store *store, size_t bytes) {
    if (bytes < HEADER_SIZE) return STATUS_OK;
    const uint64_t end =
        bytes < store->header.blocks_end ? store_entry_at(store, bytes)->offset : store->header.blocks_end;
    uint8_t *held = ARENA_ARRAY(arena, uint8_t, end);
    TRY(arena->status);
    TRY(file_read_at(arena->context, store->fd, store->name, 0, held, end));
    if (!checksums_match(held, end))
        return FAIL(arena->context, STATUS_BAD_INPUT, "%s: a block is damaged", store->name);
    store->held = held;
    store->held_end = end;
    return STATUS_OK;
}

const IndexEntry *store_locate(const Store *store, Vertex v) {
    const IndexEntry *entry = store->index;
    for (uint32_t size = store->header.index_entries; size > 1; size -= size / 2)
        entry += entry[size / 2].vertex <= v ? size / 2 : 0;
    return entry;
}

const IndexEntry *store_entry_at(const Store *store, uint64_t offset) {
    const IndexEntry *entry = store->index;
    for (uint32_t size = store->header.index_entries; size > 1; size -= size / 2)
        entry += entry[size / 2].offset <= offset ? size / 2 : 0;
    return entry;
}

ArcCount store_arcs_before(const Store *store, Vertex v) {
    const IndexEntry *entry = store_locate(store, v), *next = entry + 1;
    if (v >= next->vertex) return next->arcs_before;
    const double share = (double)(v - entry->vertex) / (next->vertex - entry->vertex);
    return entry->arcs_before + (ArcCount)(share * (double)(next->arcs_before - entry->arcs_before));
}

static double cost_before(const Store *store, Vertex v) {
    return (double)store_arcs_before(store, v) + (double)v * VERTEX_COST;
}

static Vertex border(const Store *store, VertexRange range, size_t part, size_t parts) {
    if (part == parts) return range.end;
    const double start = cost_before(store, range.begin);
    const double wanted = start + (cost_before(store, range.end) - start) * (double)part / (double)parts;
    Vertex low = range.begin, high = range.end;
    while (low < high) {
        const Vertex middle = low + (high - low) / 2;
        if (cost_before(store, middle) < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return MAX(range.begin, low / WORD_BITS * WORD_BITS);
}

VertexRange store_split(const Store *store, VertexRange range, size_t part, size_t parts) {
    return (VertexRange){border(store, range, part, parts), border(store, range, part + 1, parts)};
}
