/* Reads ahead of a scan through io_uring, many requests at a time, into one circular buffer. Sweeps get a few
 * long requests, and scattered blocks many short ones. */
#pragma once

#include "store/block.h"
#include "store/extents.h"
#include "store/ring.h"

enum { QUEUE_BUFFER = 1024 * 1024 };

typedef struct {
    Extent extent;
    uint8_t *bytes;
    int32_t result; /* the bytes read, or a negative errno value */
    bool is_pending;
} ReadRequest;

typedef struct {
    Context *context;
    struct io_uring ring;
    bool is_broken; /* the ring has failed, so requests are carried out by plain calls */
    bool has_tried_pinning, is_pinned;

    const ScanPlan *plan;
    int fd;
    uint8_t *buffer;                    /* QUEUE_BUFFER aligned bytes */
    ReadRequest requests[RING_ENTRIES]; /* those from `oldest` to `newest`, modulo their number */
    size_t oldest, newest;
    uint64_t planned; /* the offset up to which the scan's needs are requested */

    Extent joined; /* what `seam` holds: a block that lies in two requests */
    uint8_t seam[BLOCK_CAPACITY];
} ReadQueue;

/* False if there is no ring to be had. */
bool queue_open(Context *context, ReadQueue *queue);
void queue_close(ReadQueue *queue);

/* Spares every direct read the pinning of its pages, where that is allowed. All later scans must use this
 * buffer, and it must stay mapped, until queue_unpin. */
void queue_pin(ReadQueue *queue, uint8_t *buffer);
void queue_unpin(ReadQueue *queue);

/* Begins to read what the plan needs from `offset` on. The plan and the buffer must last until queue_stop. */
void queue_start(ReadQueue *queue, const ScanPlan *plan, int fd, uint8_t *buffer, uint64_t offset);

/* Waits for the requests in flight, and forgets them. */
void queue_stop(ReadQueue *queue);

/* Makes at most one block's bytes readable until the next call. Any offset works, and planned ones are fast.
 */
Status queue_view(ReadQueue *queue, uint64_t offset, size_t size, const uint8_t **bytes);
