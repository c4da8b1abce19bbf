#include "store/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <unistd.h>

#ifndef MADV_POPULATE_READ
#define MADV_POPULATE_READ 22
#endif

enum {
    RING_BYTES = 16 * 1024,
    COPY_WINDOW = 384 * 1024, /* stays in the processor's cache */
    HINT = 128 * 1024, /* the kernel silently cuts a hint to the device's read-ahead, often this much */
    HINT_DISTANCE = 6 * 1024 * 1024,
    LARGEST_FOLIO = 2 * 1024 * 1024 /* the page cache evicts only whole ones */
};

_Static_assert((int)QUEUE_BUFFER == (int)MAP_WINDOW, "the buffer and the mapping share one reservation");

size_t reader_bytes(void) {
    return MAP_WINDOW + RING_BYTES;
}

Status reader_open(Context *context, BlockReader *reader) {
    TRY(memory_reserve(context, reader_bytes()));
    reader->context = context;
    reader->direct_fd = -1;
    return ring_probe(context);
}

static void unmap(uint8_t **bytes, size_t size) {
    if (*bytes) munmap(*bytes, size);
    *bytes = NULL;
}

/* With --drop-cache on a file system that refuses direct reads, also evicts the pages before `keep_from`. */
static void leave_window(BlockReader *reader, uint64_t keep_from) {
    const Extent window = reader->window;
    unmap(&reader->mapping, window.end - window.begin);
    reader->window = (Extent){0};
    if (!window.end || !reader->context->drop_cache || reader->direct_fd >= 0) return;
    const uint64_t from = window.begin / LARGEST_FOLIO * LARGEST_FOLIO,
                   to = keep_from > window.begin ? MIN(keep_from, window.end) : window.end;
    (void)posix_fadvise(reader->plan.store->fd, (off_t)from, (off_t)(to - from), POSIX_FADV_DONTNEED);
}

static bool obtain_buffer(BlockReader *reader) {
    if (reader->buffer) return true;
    void *buffer = mmap(NULL, QUEUE_BUFFER, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (buffer == MAP_FAILED) return false;
    (void)madvise(buffer, QUEUE_BUFFER, MADV_DONTFORK); /* a fork must not share pages under a direct read */
    reader->buffer = buffer;
    return true;
}

/* Negative if the file system refuses, which some do only at the first read. */
static int open_direct(BlockReader *reader, int fd) {
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    const int direct = obtain_buffer(reader) ? open(path, O_RDONLY | O_DIRECT | O_CLOEXEC) : -1;
    if (direct < 0 || pread(direct, reader->buffer, READ_ALIGNMENT, 0) > 0) return direct;
    close(direct);
    return -1;
}

void reader_attach(BlockReader *reader, const Store *store) {
    queue_stop(&reader->queue);
    leave_window(reader, UINT64_MAX);
    if (reader->direct_fd >= 0) close(reader->direct_fd);
    reader->plan = (ScanPlan){.store = store};
    reader->is_queued = false;
    const bool passes_cache =
        store && !store_is_held_whole(store) && store_passes_cache(reader->context, store);
    reader->direct_fd = passes_cache ? open_direct(reader, store->fd) : -1;
}

void reader_close(BlockReader *reader) {
    if (!reader->context) return;
    reader_attach(reader, NULL);
    queue_close(&reader->queue);
    unmap(&reader->buffer, QUEUE_BUFFER);
    memory_unreserve(reader->context, reader_bytes());
    reader->context = NULL;
}

/* Hands the rest of the scan to the queue, if there is a ring. Only windows evict what they have read. */
static void try_queue(BlockReader *reader, uint64_t offset) {
    const bool is_direct = reader->direct_fd >= 0;
    if (reader->context->drop_cache && !is_direct) return;
    if (!reader->queue.context && !queue_open(reader->context, &reader->queue)) return;
    leave_window(reader, offset);
    reader->is_queued = obtain_buffer(reader);
    if (!reader->is_queued) return;
    if (is_direct) queue_pin(&reader->queue, reader->buffer);
    queue_start(&reader->queue, &reader->plan, is_direct ? reader->direct_fd : reader->plan.store->fd,
                reader->buffer, offset);
}

void reader_plan(BlockReader *reader, VertexRange range, const Bits *wanted, uint64_t offset) {
    reader->plan.range = range;
    reader->plan.following = (VertexRange){0};
    reader->plan.wanted = wanted;
    reader->hinted = 0;
    reader->is_cold = reader->is_queued = false;
    if (reader->direct_fd >= 0)
        try_queue(reader, MAX(offset, reader->plan.store->held_end));
    else
        queue_stop(&reader->queue);
}

/* mincore would not do: it calls every page cached in a file that the user neither owns nor may write. */
static bool read_if_cached(int fd, uint64_t offset, void *bytes, size_t size) {
    return preadv2(fd, &(struct iovec){bytes, size}, 1, (off_t)offset, RWF_NOWAIT) == (ssize_t)size;
}

static Status map_window(BlockReader *reader, Extent window) {
    const Store *store = reader->plan.store;
    const size_t size = window.end - window.begin;
    queue_unpin(&reader->queue);
    unmap(&reader->buffer, QUEUE_BUFFER);
    void *bytes = mmap(NULL, size, PROT_READ, MAP_SHARED, store->fd, (off_t)window.begin);
    if (bytes == MAP_FAILED) return FAIL_SYSTEM(reader->context, errno, "%s: cannot map", store->name);
    reader->mapping = bytes;
    reader->window = window;
    /* This turns what would be SIGBUS into an error. Kernels before 5.14 refuse it, and fault as they go. */
    if (madvise(bytes, size, MADV_POPULATE_READ) == 0 || errno != EFAULT) return STATUS_OK;
    leave_window(reader, window.end);
    uint8_t last;
    TRY(file_read_at(reader->context, store->fd, store->name, window.end - 1, &last, 1));
    return FAIL_SYSTEM(reader->context, EIO, "%s: cannot read near byte %" PRIu64, store->name, window.begin);
}

/* Without a ring, hints are the only way to keep the disk busy while lists are decoded. */
static void hint_ahead(BlockReader *reader, uint64_t offset) {
    for (size_t ahead = 0; ahead < HINT_DISTANCE && reader->hinted < offset + HINT_DISTANCE; ahead += HINT) {
        const Extent extent = plan_next_extent(&reader->plan, MAX(reader->hinted, offset), HINT);
        if (extent.begin == extent.end) return;
        (void)posix_fadvise(reader->plan.store->fd, (off_t)extent.begin, (off_t)(extent.end - extent.begin),
                            POSIX_FADV_WILLNEED);
        reader->hinted = extent.end;
    }
}

static Status read_window(BlockReader *reader, Extent window) {
    const Store *store = reader->plan.store;
    const size_t size = window.end - window.begin;
    if (!obtain_buffer(reader)) return FAIL_SYSTEM(reader->context, errno, "%s: cannot read", store->name);
    if (reader->direct_fd < 0) hint_ahead(reader, window.begin);
    if (reader->direct_fd < 0 ||
        pread(reader->direct_fd, reader->buffer, align_up(size), (off_t)window.begin) < (ssize_t)size)
        TRY(file_read_at(reader->context, store->fd, store->name, window.begin, reader->buffer, size));
    reader->window = window;
    return STATUS_OK;
}

static Extent window_for(const BlockReader *reader, uint64_t offset, size_t size) {
    const Store *store = reader->plan.store;
    const size_t page = (size_t)getpagesize();
    const size_t most = MIN(store->window, store->copies && reader->direct_fd < 0 ? COPY_WINDOW : MAP_WINDOW);
    const uint64_t begin = offset / page * page;
    const Extent planned = plan_next_extent(&reader->plan, begin, most);
    const uint64_t end = planned.begin <= offset ? MIN(planned.end, begin + most) : 0;
    return (Extent){begin, MAX(offset + size, MIN(end, store->header.blocks_end))};
}

static Status slide(BlockReader *reader, uint64_t offset, size_t size) {
    const Store *store = reader->plan.store;
    const Extent window = window_for(reader, offset, size);
    leave_window(reader, window.begin);
    if (reader->direct_fd >= 0 || reader->is_cold) return read_window(reader, window);
    uint8_t byte;
    if (!store->copies && read_if_cached(store->fd, window.end - 1, &byte, 1) &&
        read_if_cached(store->fd, window.begin, &byte, 1))
        return map_window(reader, window);
    if (store->copies && obtain_buffer(reader) &&
        read_if_cached(store->fd, window.begin, reader->buffer, window.end - window.begin)) {
        reader->window = window;
        return STATUS_OK;
    }
    reader->is_cold = true;
    if (store->header.blocks_end > MAP_WINDOW) try_queue(reader, offset);
    return reader->is_queued ? STATUS_OK : read_window(reader, window);
}

Status reader_view(BlockReader *reader, uint64_t offset, size_t size, const uint8_t **bytes) {
    const Store *store = reader->plan.store;
    if (offset < store->held_end) {
        *bytes = store->held + offset;
        return STATUS_OK;
    }
    if (!reader->is_queued && (offset < reader->window.begin || offset + size > reader->window.end))
        TRY(slide(reader, offset, size));
    const ReadWay way = reader->direct_fd >= 0 ? READ_DIRECT : reader->mapping ? READ_MAPPED : READ_BUFFERED;
    if (size > BLOCK_HEADER_SIZE) reader->context->monitor->reads.bytes[way] += size;
    if (reader->is_queued) return queue_view(&reader->queue, offset, size, bytes);
    *bytes = (reader->mapping ? reader->mapping : reader->buffer) + (offset - reader->window.begin);
    return STATUS_OK;
}
