#include "base/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct ArenaBlock {
    _Alignas(max_align_t) struct ArenaBlock *newer;
    struct ArenaBlock *older;
    size_t size; /* as counted, this header included */
    size_t origin;
} ArenaBlock;

_Static_assert(sizeof(ArenaBlock) <= ARENA_HEADER, "callers count on the header's size");

/* Large blocks come from the page pool, where their effect on RSS is known. Sanitizers only watch the heap.
 */
#ifdef __has_feature
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif
#if defined(SANITIZED) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
static const size_t MAPPED_FROM = SIZE_MAX;
#else
static const size_t MAPPED_FROM = 64 * KIB;
#endif

/* Growing in place takes small pages, which cost more than a copy of this much. */
static const size_t COPIED_UP_TO = 4 * MIB;

size_t memory_available(const Context *context) {
    return context->memory_limit - context->memory_used;
}

Status memory_promise(Context *context, size_t bytes) {
    size_t used = context->memory_used;
    do {
        if (bytes > context->memory_limit - used)
            return FAIL(context, STATUS_RESOURCE, "out of memory: raise --memory by at least %zuM",
                        (bytes - (context->memory_limit - used)) / MIB + 1);
    } while (!atomic_compare_exchange_weak(&context->memory_used, &used, used + bytes));
    return STATUS_OK;
}

void memory_withdraw(Context *context, size_t bytes) {
    context->memory_used -= bytes;
}

static Context *root_of(Context *context) {
    return context->root ? context->root : context;
}

Status memory_reserve(Context *context, size_t bytes) {
    TRY(memory_promise(context, bytes));
    pages_count(&root_of(context)->pages, bytes, root_of(context)->memory_limit);
    return STATUS_OK;
}

void memory_unreserve(Context *context, size_t bytes) {
    pages_uncount(&root_of(context)->pages, bytes);
    memory_withdraw(context, bytes);
}

/* A request that overflows becomes one that no budget meets. */
static size_t block_size(size_t count, size_t item_size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, item_size, &bytes) || bytes > SIZE_MAX / 2) return SIZE_MAX;
    bytes += sizeof(ArenaBlock);
    return bytes < MAPPED_FROM ? bytes : pages_round_up(bytes);
}

static PageRun run_of(ArenaBlock *block) {
    return (PageRun){(uint8_t *)block, block->size, block->origin};
}

static PageRun obtain(Context *root, size_t size) {
    if (size >= MAPPED_FROM) return pages_take(&root->pages, size, root->memory_limit);
    const PageRun run = {calloc(1, size), size, 0};
    if (run.start) pages_count(&root->pages, size, root->memory_limit);
    return run;
}

static void *link_block(Arena *arena, PageRun run) {
    ArenaBlock *block = (ArenaBlock *)run.start;
    *block = (ArenaBlock){.older = arena->newest, .size = run.size, .origin = run.origin};
    if (arena->newest) arena->newest->newer = block;
    arena->newest = block;
    return block + 1;
}

static void unlink_block(Arena *arena, const ArenaBlock *block) {
    if (block->older) block->older->newer = block->newer;
    *(block->newer ? &block->newer->older : &arena->newest) = block->older;
}

static bool charge(Arena *arena, size_t bytes) {
    if (arena->status == STATUS_OK) arena->status = memory_promise(arena->context, bytes);
    return arena->status == STATUS_OK;
}

static void *refund(Arena *arena, size_t bytes) {
    memory_withdraw(arena->context, bytes);
    arena->status =
        FAIL_SYSTEM(arena->context, ENOMEM, "the system refused %zu bytes within --memory", bytes);
    return NULL;
}

void *arena_allocate(Arena *arena, size_t count, size_t item_size) {
    const size_t size = block_size(count, item_size);
    if (!charge(arena, size)) return NULL;
    const PageRun run = obtain(root_of(arena->context), size);
    return run.start ? link_block(arena, run) : refund(arena, size);
}

static void *shorten(Arena *arena, ArenaBlock *block, size_t size) {
    pages_give(&root_of(arena->context)->pages,
               (PageRun){(uint8_t *)block + size, block->size - size, block->origin});
    memory_withdraw(arena->context, block->size - size);
    block->size = size;
    return block + 1;
}

static void *lengthen(Arena *arena, ArenaBlock *block, size_t size) {
    Context *root = root_of(arena->context);
    PageRun run = run_of(block);
    if (!charge(arena, size - run.size)) return NULL;
    if (!pages_grow(&root->pages, &run, size, root->memory_limit)) return refund(arena, size - run.size);
    unlink_block(arena, (ArenaBlock *)run.start);
    return link_block(arena, run);
}

void *arena_resize(Arena *arena, void *block, size_t count, size_t item_size) {
    if (!block) return arena_allocate(arena, count, item_size);
    ArenaBlock *header = (ArenaBlock *)block - 1;
    const size_t size = block_size(count, item_size), kept = MIN(size, header->size);
    if (kept >= MAPPED_FROM && size == kept) return shorten(arena, header, size);
    const bool copies = size <= MIN(COPIED_UP_TO, memory_available(arena->context));
    if (kept >= MAPPED_FROM && !copies) return lengthen(arena, header, size);
    if (size == kept && size > memory_available(arena->context)) return block; /* shrinking never fails */
    void *copy = arena_allocate(arena, count, item_size);
    if (!copy) return NULL;
    memcpy(copy, block, kept - sizeof(ArenaBlock));
    arena_free(arena, block);
    return copy;
}

static void release(Context *context, ArenaBlock *block) {
    const size_t size = block->size;
    if (size < MAPPED_FROM) {
        free(block);
        memory_unreserve(context, size);
        return;
    }
    pages_give(&root_of(context)->pages, run_of(block));
    memory_withdraw(context, size);
}

void arena_free(Arena *arena, void *block) {
    if (!block) return;
    ArenaBlock *header = (ArenaBlock *)block - 1;
    unlink_block(arena, header);
    release(arena->context, header);
}

void arena_close(Arena *arena) {
    for (ArenaBlock *block = arena->newest, *older; block; block = older) {
        older = block->older;
        release(arena->context, block);
    }
    *arena = arena_open(arena->context);
}
