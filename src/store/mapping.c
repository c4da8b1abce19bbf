#include "store/mapping.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <unistd.h>

#ifndef MADV_POPULATE_READ
#define MADV_POPULATE_READ 22
#endif

static const uint64_t PREFETCH_DISTANCE = 6 * MIB;
static const uint64_t LARGEST_FOLIO = 2 * MIB; /* the page cache evicts only whole ones */
static const size_t RING_BYTES = 16 * KIB;
enum { SMALLEST_PAGE = 4096, COPY_WINDOW = MAP_WINDOW * 3 / 8 /* stays in the processor's cache */ };

size_t mapping_bytes(void) {
    return MAP_WINDOW + RING_BYTES;
}

static size_t reserved_bytes(const Store *store) {
    return mapping_bytes() - (store->copies ? COPY_WINDOW : 0);
}

Status mapping_open(Arena *arena, const Store *store, Mapping *mapping) {
    TRY(memory_reserve(arena->context, reserved_bytes(store)));
    *mapping = (Mapping){.context = arena->context, .store = store};
    /* The budget must fall by the same amount either way, or results would depend on the choice. */
    if (store->copies) mapping->copy = ARENA_ARRAY(arena, uint8_t, COPY_WINDOW - ARENA_HEADER);
    TRY(arena->status);
    return prefetcher_open(arena, &mapping->prefetcher);
}

void mapping_plan(Mapping *mapping, uint64_t scan_end) {
    mapping->scan_end = scan_end;
    mapping->prefetched = 0;
    mapping->is_cold = false;
}

/* With --drop-cache, also evicts the window's pages that lie before `keep_from`. */
static void release_window(Mapping *mapping, uint64_t keep_from) {
    if (!mapping->bytes) return;
    if (!mapping->copy) munmap(mapping->bytes, mapping->end - mapping->begin);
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

static Status map_window(Mapping *mapping, size_t page) {
    const Store *store = mapping->store;
    const size_t size = mapping->end - mapping->begin;
    void *bytes = mmap(NULL, size, PROT_READ, MAP_SHARED, store->fd, (off_t)mapping->begin);
    if (bytes == MAP_FAILED) return FAIL_SYSTEM(mapping->context, errno, "%s: cannot map", store->name);
    mapping->bytes = bytes;
    mapping->is_cold = mapping->is_cold || !is_cached(mapping, page);
    if (mapping->is_cold) fetch_ahead(mapping);
    /* This turns what would be SIGBUS into an error. Kernels before 5.14 refuse it, and fault as they go. */
    if (madvise(bytes, size, MADV_POPULATE_READ) == 0 || errno != EFAULT) return STATUS_OK;
    release_window(mapping, mapping->end);
    uint8_t last;
    TRY(file_read_at(mapping->context, store->fd, store->name, mapping->end - 1, &last, 1));
    return FAIL_SYSTEM(mapping->context, EIO, "%s: cannot read near byte %" PRIu64, store->name,
                       mapping->begin);
}

static Status copy_window(Mapping *mapping) {
    const Store *store = mapping->store;
    const struct iovec window = {mapping->copy, mapping->end - mapping->begin};
    mapping->is_cold = mapping->is_cold || preadv2(store->fd, &window, 1, (off_t)mapping->begin,
                                                   RWF_NOWAIT) != (ssize_t)window.iov_len;
    if (mapping->is_cold) {
        fetch_ahead(mapping);
        TRY(file_read_at(mapping->context, store->fd, store->name, mapping->begin, mapping->copy,
                         window.iov_len));
    }
    mapping->bytes = mapping->copy;
    return STATUS_OK;
}

static Status slide(Mapping *mapping, uint64_t offset, size_t size) {
    const size_t page = (size_t)getpagesize(), most = mapping->copy ? COPY_WINDOW - page : MAP_WINDOW;
    const uint64_t begin = offset / page * page;
    release_window(mapping, begin);
    mapping->begin = begin;
    mapping->end = MAX(offset + size, MIN(begin + MIN(mapping->store->map_window, most), mapping->scan_end));
    return mapping->copy ? copy_window(mapping) : map_window(mapping, page);
}

Status mapping_view(Mapping *mapping, uint64_t offset, size_t size, const uint8_t **bytes) {
    if (!mapping->bytes || offset < mapping->begin || offset + size > mapping->end)
        TRY(slide(mapping, offset, size));
    *bytes = mapping->bytes + (offset - mapping->begin);
    return STATUS_OK;
}

void mapping_close(Mapping *mapping) {
    if (!mapping->context) return;
    release_window(mapping, mapping->end);
    prefetcher_close(&mapping->prefetcher);
    memory_unreserve(mapping->context, reserved_bytes(mapping->store));
    *mapping = (Mapping){0};
}
