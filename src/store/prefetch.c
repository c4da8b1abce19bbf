#include "store/prefetch.h"

#include <errno.h>
#include <fcntl.h>
#include <liburing.h>

enum {
    RING_ENTRIES = 64,  /* small enough for a locked-memory limit of 64 KiB */
    PIECE = 128 * 1024, /* the kernel silently cuts a request to the device's read-ahead, often this much */
    PROBED_OPERATIONS = 64,
    KERNEL_WORKERS = 2
};

/* Returns 0 or an errno value. */
static int start_ring(struct io_uring *ring, struct io_uring_probe *probe) {
    const int result = io_uring_queue_init(RING_ENTRIES, ring, 0);
    if (result < 0) return -result;
    if (io_uring_register_probe(ring, probe, PROBED_OPERATIONS) < 0 ||
        !io_uring_opcode_supported(probe, IORING_OP_FADVISE)) {
        io_uring_queue_exit(ring);
        return EOPNOTSUPP;
    }
    unsigned workers[] = {KERNEL_WORKERS, KERNEL_WORKERS};
    (void)io_uring_register_iowq_max_workers(ring, workers);
    return 0;
}

Status prefetcher_open(Arena *arena, Prefetcher *prefetcher) {
    Context *context = arena->context;
    *prefetcher = (Prefetcher){0};
    /* Allocated even if unused, so that the mode cannot change the memory that is left, and so a result. */

    struct io_uring *ring = ARENA_ARRAY(arena, struct io_uring, 1);
    struct io_uring_probe *probe =
        arena_allocate(arena, 1, sizeof *probe + PROBED_OPERATIONS * sizeof probe->ops[0]);
    TRY(arena->status);
    if (context->io == IO_SYNC || (context->io == IO_AUTO && context->monitor->uring_refused))
        return STATUS_OK;
    const int error = start_ring(ring, probe);
    if (error && context->io == IO_URING)
        return FAIL_SYSTEM(context, error, "io_uring is refused here (--io sync does without it)");
    if (error && !atomic_exchange(&context->monitor->uring_refused, true))
        monitor_notice(context->monitor, "io_uring is refused here; reading with plain calls");
    if (!error) prefetcher->ring = ring;
    return STATUS_OK;
}

/* False if the ring is full. */
static bool enqueue(Prefetcher *prefetcher, int fd, uint64_t offset, uint32_t size) {
    struct io_uring_sqe *request =
        prefetcher->pending < RING_ENTRIES ? io_uring_get_sqe(prefetcher->ring) : NULL;
    if (!request) return false;
    io_uring_prep_fadvise(request, fd, offset, size, POSIX_FADV_WILLNEED);
    prefetcher->pending++;
    return true;
}

void prefetch(Prefetcher *prefetcher, int fd, uint64_t offset, uint64_t size) {
    struct io_uring *ring = prefetcher->ring;
    if (ring) {
        const unsigned finished = io_uring_cq_ready(ring);
        io_uring_cq_advance(ring, finished);
        prefetcher->pending -= finished;
    }
    for (uint64_t done = 0; done < size; done += PIECE) {
        const uint32_t piece = (uint32_t)MIN(PIECE, size - done);
        if (!ring || !enqueue(prefetcher, fd, offset + done, piece))
            (void)posix_fadvise(fd, (off_t)(offset + done), piece, POSIX_FADV_WILLNEED);
    }
    if (ring) (void)io_uring_submit(ring);
}

/* Requests name no memory of ours, so those still pending can be abandoned. */
void prefetcher_close(Prefetcher *prefetcher) {
    if (prefetcher->ring) io_uring_queue_exit(prefetcher->ring);
    *prefetcher = (Prefetcher){0};
}
