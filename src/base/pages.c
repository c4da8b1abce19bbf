#include "base/pages.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static const size_t HUGE_PAGE = 2 * MIB;

/* Idle pages, and the padding that makes a huge page, may raise the peak by one part in so many of all that
 * has been taken so far, up to a limit. A short run thus holds little more than it uses. */
static const size_t SLACK_DIVISOR = 64, MOST_SLACK = 8 * MIB;

size_t pages_round_up(size_t size) {
    const size_t page = (size_t)getpagesize();
    return (size + page - 1) & ~(page - 1);
}

static struct IdleRun remove_idle(PagePool *pool, size_t index) {
    const struct IdleRun idle = pool->idle[index];
    pool->idle[index] = pool->idle[--pool->idle_count];
    pool->idle_bytes -= idle.run.size;
    return idle;
}

/* The index of the smallest idle run of at least `size`, or idle_count. */
static size_t best_fit(const PagePool *pool, size_t size) {
    size_t best = pool->idle_count;
    for (size_t i = 0; i < pool->idle_count; i++) {
        const size_t own = pool->idle[i].run.size;
        if (own >= size && (best == pool->idle_count || own < pool->idle[best].run.size)) best = i;
    }
    return best;
}

static void unmap_smallest(PagePool *pool) {
    const PageRun run = remove_idle(pool, best_fit(pool, 0)).run;
    munmap(run.start, run.size);
}

static void add_idle(PagePool *pool, PageRun run, bool is_clean) {
    if (!run.size) return;
    for (size_t i = pool->idle_count; i-- > 0;) {
        const PageRun other = pool->idle[i].run;
        if (other.origin != run.origin) continue;
        if (other.start + other.size != run.start && run.start + run.size != other.start) continue;
        is_clean &= remove_idle(pool, i).is_clean;
        run = (PageRun){MIN(run.start, other.start), run.size + other.size, run.origin};
    }
    if (pool->idle_count == IDLE_RUNS) unmap_smallest(pool);
    pool->idle[pool->idle_count++] = (struct IdleRun){run, is_clean};
    pool->idle_bytes += run.size;
}

/* Makes room for `extra` idle bytes beside `bytes` more in use. False if there is none. */
static bool use_more(PagePool *pool, size_t bytes, size_t extra, size_t limit) {
    pool->in_use += bytes;
    pool->taken += bytes;
    pool->peak = MAX(pool->peak, pool->in_use);
    const size_t ceiling = MIN(limit, pool->peak + MIN(pool->taken / SLACK_DIVISOR, MOST_SLACK));
    while (pool->idle_count && pool->in_use + pool->idle_bytes + extra > ceiling) unmap_smallest(pool);
    return pool->in_use + extra <= ceiling;
}

static void use_less(PagePool *pool, size_t bytes) {
    pool->in_use -= bytes;
    while (!pool->in_use && pool->idle_count) unmap_smallest(pool);
}

void pages_count(PagePool *pool, size_t bytes, size_t limit) {
    pthread_mutex_lock(&pool->lock);
    use_more(pool, bytes, 0, limit);
    pthread_mutex_unlock(&pool->lock);
}

void pages_uncount(PagePool *pool, size_t bytes) {
    pthread_mutex_lock(&pool->lock);
    use_less(pool, bytes);
    pthread_mutex_unlock(&pool->lock);
}

static uint8_t *map(size_t size) {
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

/* On a huge page's border, if the address space allows. */
static uint8_t *map_huge(size_t size) {
    uint8_t *padded = size >= HUGE_PAGE ? map(size + HUGE_PAGE) : NULL;
    if (!padded) return map(size);
    const size_t lead = (0 - (uintptr_t)padded) % HUGE_PAGE;
    if (lead) munmap(padded, lead);
    munmap(padded + lead + size, HUGE_PAGE - lead);
    (void)madvise(padded + lead, size, MADV_HUGEPAGE);
    return padded + lead;
}

/* A clean run of at least `size`, of which that much is counted. */
static PageRun map_run(PagePool *pool, size_t size, size_t limit) {
    const size_t padding = (0 - size) % HUGE_PAGE;
    PageRun run = {.size = size + (use_more(pool, size, padding, limit) ? padding : 0),
                   .origin = ++pool->origins};
    run.start = pool->avoids_huge_pages ? map(run.size) : map_huge(run.size);
    if (run.start) return run;
    while (pool->idle_count) unmap_smallest(pool);
    run.size = size;
    run.start = map(size);
    if (!run.start) use_less(pool, size);
    return run;
}

PageRun pages_take(PagePool *pool, size_t size, size_t limit) {
    pthread_mutex_lock(&pool->lock);
    const size_t best = best_fit(pool, size);
    struct IdleRun found = {.is_clean = true};
    if (best < pool->idle_count) {
        found = remove_idle(pool, best);
        use_more(pool, size, 0, limit);
    } else {
        found.run = map_run(pool, size, limit);
    }
    const PageRun run = found.run;
    if (run.start) add_idle(pool, (PageRun){run.start + size, run.size - size, run.origin}, found.is_clean);
    pthread_mutex_unlock(&pool->lock);
    if (run.start && !found.is_clean) memset(run.start, 0, size);
    return (PageRun){run.start, size, run.origin};
}

void pages_give(PagePool *pool, PageRun run) {
    pthread_mutex_lock(&pool->lock);
    add_idle(pool, run, false);
    use_less(pool, run.size);
    pthread_mutex_unlock(&pool->lock);
}

bool pages_grow(PagePool *pool, PageRun *run, size_t size, size_t limit) {
    pthread_mutex_lock(&pool->lock);
    use_more(pool, size - run->size, 0, limit);
    void *start = mremap(run->start, run->size, size, MREMAP_MAYMOVE);
    if (start == MAP_FAILED)
        use_less(pool, size - run->size);
    else
        *run = (PageRun){start, size, ++pool->origins};
    pthread_mutex_unlock(&pool->lock);
    return start != MAP_FAILED;
}
