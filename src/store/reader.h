/* Gets a scan the bytes of a store's blocks, by whichever way is fastest, through one small window. Mapping
 * more would bound neither RSS nor the address space.
 *
 * What the page cache holds is mapped, or copied where that is faster. Once a scan meets a page that is not
 * cached, io_uring reads ahead of it. Where the cache cannot keep the file, reads are direct. */
#pragma once

#include "store/read_queue.h"

typedef struct {
    Context *context;
    ScanPlan plan;
    int direct_fd;   /* negative unless reads are direct */
    bool is_cold;    /* the scan has met a page that was not cached */
    bool is_queued;  /* the queue serves the scan, and not the window */
    uint64_t hinted; /* how far the kernel has been told to read ahead */

    Extent window;
    uint8_t *mapping, *buffer; /* at most one of them exists at a time, and holds the window */
    ReadQueue queue;
} BlockReader;

/* What an open reader takes from the budget beside itself. */
size_t reader_bytes(void);

/* The reader is zeroed. Close it even if this fails. */
Status reader_open(Context *context, BlockReader *reader);
void reader_close(BlockReader *reader);

/* Turns to another store, or with NULL to none. A store must stay open while a reader is on it. */
void reader_attach(BlockReader *reader, const Store *store);

/* Announces a scan that starts at `offset`. Reads for it may begin at once. */
void reader_plan(BlockReader *reader, VertexRange range, const Bits *wanted, uint64_t offset);

/* Makes `size` bytes readable, at most one block's worth, until the next call. */
Status reader_view(BlockReader *reader, uint64_t offset, size_t size, const uint8_t **bytes);
