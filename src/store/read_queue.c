#include "store/read_queue.h"

#include <assert.h>
#include <errno.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { LONGEST_REQUEST = QUEUE_BUFFER / 4 };

bool queue_open(Context *context, ReadQueue *queue) {
    if (!ring_open(context, &queue->ring)) return false;
    queue->context = context;
    return true;
}

/* A limit on locked memory is shared by all of a user's processes, and their rings may need it. */
static bool may_lock_freely(void) {
    struct rlimit limit;
    return geteuid() == 0 || (getrlimit(RLIMIT_MEMLOCK, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY);
}

void queue_pin(ReadQueue *queue, uint8_t *buffer) {
    if (queue->has_tried_pinning) return;
    queue->has_tried_pinning = true;
    const struct iovec whole = {buffer, QUEUE_BUFFER};
    queue->is_pinned = may_lock_freely() && io_uring_register_buffers(&queue->ring, &whole, 1) == 0;
}

void queue_unpin(ReadQueue *queue) {
    if (queue->is_pinned) (void)io_uring_unregister_buffers(&queue->ring);
    queue->has_tried_pinning = queue->is_pinned = false;
}

static ReadRequest *request_at(ReadQueue *queue, size_t number) {
    return &queue->requests[number % RING_ENTRIES];
}

static size_t extent_size(Extent extent) {
    return extent.end - extent.begin;
}

static bool extent_has(Extent extent, uint64_t offset) {
    return extent.begin <= offset && offset < extent.end;
}

/* Where the next request can have `size` bytes; NULL if the older ones leave no room. */
static uint8_t *find_room(ReadQueue *queue, size_t size) {
    if (queue->oldest == queue->newest) return queue->buffer;
    if (queue->newest - queue->oldest == RING_ENTRIES) return NULL;
    const ReadRequest *last = request_at(queue, queue->newest - 1);
    uint8_t *tail = last->bytes + extent_size(last->extent);
    const uint8_t *head = request_at(queue, queue->oldest)->bytes;
    if (tail <= head) return (size_t)(head - tail) >= size ? tail : NULL;
    if ((size_t)(queue->buffer + QUEUE_BUFFER - tail) >= size) return tail;
    return (size_t)(head - queue->buffer) >= size ? queue->buffer : NULL;
}

static bool enqueue(ReadQueue *queue, Extent extent) {
    uint8_t *bytes = extent_size(extent) ? find_room(queue, extent_size(extent)) : NULL;
    if (!bytes) return false;
    ReadRequest *request = request_at(queue, queue->newest++);
    struct io_uring_sqe *entry = queue->is_broken ? NULL : io_uring_get_sqe(&queue->ring);
    *request = (ReadRequest){.extent = extent, .bytes = bytes, .is_pending = entry != NULL};
    queue->planned = extent.end;
    if (!entry) return true;
    const unsigned size = (unsigned)extent_size(extent);
    if (queue->is_pinned)
        io_uring_prep_read_fixed(entry, queue->fd, bytes, size, extent.begin, 0);
    else
        io_uring_prep_read(entry, queue->fd, bytes, size, extent.begin);
    io_uring_sqe_set_data(entry, request);
    return true;
}

/* Short requests are submitted in batches, since each submission costs more than they do. */
static void top_up(ReadQueue *queue) {
    if (queue->newest - queue->oldest > RING_ENTRIES / 4 * 3) return;
    while (enqueue(queue, plan_next_extent(queue->plan, queue->planned, LONGEST_REQUEST))) continue;
    if (!queue->is_broken && io_uring_sq_ready(&queue->ring)) (void)io_uring_submit(&queue->ring);
}

static void await_request(ReadQueue *queue, const ReadRequest *request) {
    while (request->is_pending && !queue->is_broken) {
        struct io_uring_cqe *completion;
        if (io_uring_peek_cqe(&queue->ring, &completion) == 0) {
            ReadRequest *done = io_uring_cqe_get_data(completion);
            done->result = completion->res;
            done->is_pending = false;
            io_uring_cqe_seen(&queue->ring, completion);
            continue;
        }
        const int error = -io_uring_submit_and_wait(&queue->ring, 1);
        queue->is_broken = error > 0 && error != EINTR && error != EAGAIN && error != EBUSY;
    }
}

void queue_stop(ReadQueue *queue) {
    while (queue->oldest < queue->newest) await_request(queue, request_at(queue, queue->oldest++));
    queue->joined = (Extent){0};
}

void queue_close(ReadQueue *queue) {
    if (!queue->context) return;
    queue_stop(queue);
    queue_unpin(queue);
    io_uring_queue_exit(&queue->ring);
    queue->context = NULL;
}

void queue_start(ReadQueue *queue, const ScanPlan *plan, int fd, uint8_t *buffer, uint64_t offset) {
    while (queue->oldest < queue->newest && request_at(queue, queue->oldest)->extent.end <= offset)
        await_request(queue, request_at(queue, queue->oldest++));
    const bool is_under_way =
        queue->oldest < queue->newest && extent_has(request_at(queue, queue->oldest)->extent, offset);
    assert(!is_under_way || (fd == queue->fd && buffer == queue->buffer));
    if (!is_under_way) {
        queue_stop(queue);
        queue->planned = offset;
    }
    queue->plan = plan;
    queue->fd = fd;
    queue->buffer = buffer;
    top_up(queue);
}

/* A request may be short, or cancelled by the end of the thread that made it. A plain call then does the
 * rest, and reports what is really wrong. */
static Status complete(ReadQueue *queue, ReadRequest *request) {
    const Store *store = queue->plan->store;
    await_request(queue, request);
    const size_t needed = MIN(request->extent.end, store->header.blocks_end) - request->extent.begin,
                 done = (size_t)MAX(request->result, 0);
    if (done >= needed) return STATUS_OK;
    TRY(file_read_at(queue->context, store->fd, store->name, request->extent.begin + done,
                     request->bytes + done, needed - done));
    request->result = (int32_t)needed;
    return STATUS_OK;
}

/* Makes the oldest request the one that holds `offset`, with its bytes read. */
static Status advance_to(ReadQueue *queue, uint64_t offset) {
    while (queue->oldest < queue->newest && request_at(queue, queue->oldest)->extent.end <= offset) {
        await_request(queue, request_at(queue, queue->oldest++));
        top_up(queue);
    }
    if (queue->oldest == queue->newest || !extent_has(request_at(queue, queue->oldest)->extent, offset)) {
        while (queue->oldest < queue->newest) await_request(queue, request_at(queue, queue->oldest++));
        enqueue(queue, (Extent){align_down(offset), align_down(offset) + LONGEST_REQUEST / 4});
        top_up(queue);
    }
    return complete(queue, request_at(queue, queue->oldest));
}

Status queue_view(ReadQueue *queue, uint64_t offset, size_t size, const uint8_t **bytes) {
    assert(size <= sizeof queue->seam && offset + size <= queue->plan->store->header.blocks_end);
    if (queue->joined.begin != offset) queue->joined = (Extent){offset, offset};
    for (Extent *joined = &queue->joined; joined->end < offset + size;) {
        TRY(advance_to(queue, joined->end));
        const ReadRequest *request = request_at(queue, queue->oldest);
        *bytes = request->bytes + (joined->end - request->extent.begin);
        const size_t part = MIN(offset + size, request->extent.end) - joined->end;
        if (part == size) return STATUS_OK;
        memcpy(queue->seam + extent_size(*joined), *bytes, part);
        joined->end += part;
    }
    *bytes = queue->seam;
    return STATUS_OK;
}
