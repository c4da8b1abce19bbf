/* Large blocks, cut from huge pages and used again once freed. Faulting in fresh small pages can cost more
 * than the work that is done in them, above all in virtual machines. Idle pages go back to the system before
 * they could raise the peak. Only the allocator in memory.c uses this. */
#pragma once

#include "base/types.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    uint8_t *start;
    size_t size;   /* whole pages */
    size_t origin; /* runs of one origin are parts of one mapping */
} PageRun;

enum { IDLE_RUNS = 64 };

/* Ready when zeroed, and empty again whenever nothing is in use. Threads may share it. */
typedef struct {
    pthread_mutex_t lock;
    atomic_bool avoids_huge_pages; /* for work so slight that clearing them would be most of it */
    uint64_t taken;                /* over its whole life */
    size_t in_use, peak, idle_bytes, origins, idle_count;
    struct IdleRun {
        PageRun run;
        bool is_clean;
    } idle[IDLE_RUNS];
} PagePool;

size_t pages_round_up(size_t size);

/* Counts memory that is in use, whatever its source, and keeps that and the idle pages within `limit`. */
void pages_count(PagePool *pool, size_t bytes, size_t limit);
void pages_uncount(PagePool *pool, size_t bytes);

/* Zeroed and counted. The run has no start if the system refuses. */
PageRun pages_take(PagePool *pool, size_t size, size_t limit);
void pages_give(PagePool *pool, PageRun run);

/* Moves the run, without a copy, to where it has `size` bytes. False if the system refuses. */
bool pages_grow(PagePool *pool, PageRun *run, size_t size, size_t limit);
