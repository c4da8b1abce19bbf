#include "store/mapping.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/mman.h>
#include <unistd.h>

#ifndef MADV_POPULATE_READ
#define MADV_POPULATE_READ 22
#endif

static const uint64_t PREFETCH_DISTANCE = 6 * MIB;
static const uint64_t LARGEST_FOLIO = 2 * MIB; /* the page cache evicts only whole ones */
static const size_t RING_BYTES = 16 * KIB;
enum { SMALLEST_PAGE = 4096 };

size_t mapping_bytes(void) {
    return MAP_WINDOW + RING_BYTES;
}

Status mapping_open(Arena *arena, const Store *store, Mapping *mapping) {
    TRY(memory_reserve(arena->context, mapping_bytes()));
    *mapping = (Mapping){.context = arena->context, .store = store};
    return prefetcher_open(arena, &mapping->prefetcher);
}

void mapping_plan(Mapping *mapping, uint64_t scan_end) {
    mapping->scan_end = scan_end;
    mapping->prefetched = 0;
    mapping->is_cold = false;
}

/* With --drop-cache, also evicts the window's pages that lie before `keep_from`. */
static void unmap(Mapping *mapping, uint64_t keep_from) {
    if (!mapping->bytes) return;
    munmap(mapping->bytes, mapping->end - mapping->begin);
    mapping->bytes = NULL;
    if (!mapping->context->drop_cache) return;
    const uint64_t from = mapping->begin / LARGEST_FOLIO * LARGEST_FOLIO;
    const uint64_t to = keep_from > mapping->begin ? MIN(keep_from, mapping->end) : mapping->end;
    (void)posix_fadvise(mapping->store->fd, (off_t)from, (off_t)(to - from), POSIX_FADV_DONTNEED);
}

static bool is_cached(const Mapping *mapping, size_t page) {
    unsigned char pages[MAP_WINDOW / SMALLEST_PAGE];
    const size_t size = mapping->end - mapping->begin;
    if (size > MAP_WINDOW || mincore(mapping->bytes, size, pages) != 0) return false;
    for (size_t i = 0; i * page < size; i++)
        if (!(pages[i] & 1)) return false;
    return true;
}

/* The window itself is wanted at once, so a plain call fetches it; a fault would read far around it. */
static void fetch_ahead(Mapping *mapping) {
    const int fd = mapping->store->fd;
    if (mapping->prefetched < mapping->end) {
        prefetch(&(Prefetcher){0}, fd, mapping->begin, mapping->end - mapping->begin);
        mapping->prefetched = mapping->end;
    }
    const uint64_t horizon = MIN(mapping->end + PREFETCH_DISTANCE, mapping->scan_end);
    if (horizon <= mapping->prefetched) return;
    prefetch(&mapping->prefetcher, fd, mapping->prefetched, horizon - mapping->prefetched);
    mapping->prefetched = horizon;
}

static Status slide(Mapping *mapping, uint64_t offset, size_t size) {
    const Store *store = mapping->store;
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const uint64_t begin = offset / page * page,
                   end = MAX(offset + size, MIN(begin + store->map_window, mapping->scan_end));
    unmap(mapping, begin);
    void *bytes = mmap(NULL, end - begin, PROT_READ, MAP_SHARED, store->fd, (off_t)begin);
    if (bytes == MAP_FAILED) return FAIL_SYSTEM(mapping->context, errno, "%s: cannot map", store->name);
    mapping->bytes = bytes;
    mapping->begin = begin;
    mapping->end = end;
    mapping->is_cold = mapping->is_cold || !is_cached(mapping, page);
    if (mapping->is_cold) fetch_ahead(mapping);
    /* This turns what would be SIGBUS into an error. Kernels before 5.14 refuse it, and fault as they go. */
    if (madvise(bytes, end - begin, MADV_POPULATE_READ) == 0 || errno != EFAULT) return STATUS_OK;
    unmap(mapping, end);
    uint8_t last;
    TRY(file_read_at(mapping->context, store->fd, store->name, end - 1, &last, 1));
    return FAIL_SYSTEM(mapping->context, EIO, "%s: cannot read near byte %" PRIu64, store->name, offset);
}

Status mapping_view(Mapping *mapping, uint64_t offset, size_t size, const uint8_t **bytes) {
    if (!mapping->bytes || offset < mapping->begin || offset + size > mapping->end)
        TRY(slide(mapping, offset, size));
    *bytes = mapping->bytes + (offset - mapping->begin);
    return STATUS_OK;
}

void mapping_close(Mapping *mapping) {
    if (!mapping->context) return;
    unmap(mapping, mapping->end);
    prefetcher_close(&mapping->prefetcher);
    memory_unreserve(mapping->context, mapping_bytes());
    *mapping = (Mapping){0};
}
