/* Asks the kernel to bring parts of a file into the page cache, without waiting for the disk. */
#pragma once

#include "base/memory.h"

typedef struct {
    struct io_uring *ring; /* NULL when plain calls do the work */
    unsigned pending;
} Prefetcher;

/* Follows the context's I/O mode. The ring's own memory comes from `arena`. */
Status prefetcher_open(Arena *arena, Prefetcher *prefetcher);

/* Only a hint: a failure shows when the bytes are read. */
void prefetch(Prefetcher *prefetcher, int fd, uint64_t offset, uint64_t size);

void prefetcher_close(Prefetcher *prefetcher);
