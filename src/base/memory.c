#include "base/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

typedef struct ArenaBlock {
    _Alignas(max_align_t) struct ArenaBlock *newer;
    struct ArenaBlock *older;
    size_t size; /* as counted, this header included */
} ArenaBlock;

/* Large blocks are mapped so that freeing them lowers RSS at once. Sanitizers only watch the heap. */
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
static const size_t HUGE_PAGES_FROM = 2 * MIB;
static const size_t PAGE = 4 * KIB;

size_t memory_available(const Context *context) {
    return context->memory_limit - context->memory_used;
}

Status memory_reserve(Context *context, size_t bytes) {
    size_t used = context->memory_used;
    do {
        if (bytes > context->memory_limit - used)
            return FAIL(context, STATUS_RESOURCE, "out of memory: raise --memory by at least %zuM",
                        (bytes - (context->memory_limit - used)) / MIB + 1);
    } while (!atomic_compare_exchange_weak(&context->memory_used, &used, used + bytes));
    return STATUS_OK;
}

void memory_unreserve(Context *context, size_t bytes) {
    context->memory_used -= bytes;
}

/* A request that overflows becomes one that no budget meets. */
static size_t block_size(size_t count, size_t item_size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, item_size, &bytes) || bytes > SIZE_MAX / 2) return SIZE_MAX;
    bytes += sizeof(ArenaBlock);
    return bytes < MAPPED_FROM ? bytes : (bytes + PAGE - 1) / PAGE * PAGE;
}

static ArenaBlock *advise(void *mapping, size_t size) {
    if (mapping == MAP_FAILED) return NULL;
    if (size >= HUGE_PAGES_FROM) (void)madvise(mapping, size, MADV_HUGEPAGE);
    return mapping;
}

static ArenaBlock *obtain(size_t size) {
    if (size < MAPPED_FROM) return calloc(1, size);
    return advise(mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), size);
}

static void *link_block(Arena *arena, ArenaBlock *block, size_t size) {
    *block = (ArenaBlock){.older = arena->newest, .size = size};
    if (arena->newest) arena->newest->newer = block;
    arena->newest = block;
    return block + 1;
}

static void unlink_block(Arena *arena, const ArenaBlock *block) {
    if (block->older) block->older->newer = block->newer;
    *(block->newer ? &block->newer->older : &arena->newest) = block->older;
}

static bool charge(Arena *arena, size_t bytes) {
    if (arena->status == STATUS_OK) arena->status = memory_reserve(arena->context, bytes);
    return arena->status == STATUS_OK;
}

static void *refund(Arena *arena, size_t bytes) {
    memory_unreserve(arena->context, bytes);
    arena->status =
        FAIL_SYSTEM(arena->context, ENOMEM, "the system refused %zu bytes within --memory", bytes);
    return NULL;
}

void *arena_allocate(Arena *arena, size_t count, size_t item_size) {
    const size_t size = block_size(count, item_size);
    if (!charge(arena, size)) return NULL;
    ArenaBlock *block = obtain(size);
    return block ? link_block(arena, block, size) : refund(arena, size);
}

static void *remap(Arena *arena, ArenaBlock *block, size_t size) {
    const size_t old_size = block->size, growth = size > old_size ? size - old_size : 0;
    if (!charge(arena, growth)) return NULL;
    ArenaBlock *moved = advise(mremap(block, old_size, size, MREMAP_MAYMOVE), size);
    if (!moved) return refund(arena, growth);
    memory_unreserve(arena->context, old_size + growth - size);
    unlink_block(arena, moved);
    return link_block(arena, moved, size);
}

void *arena_resize(Arena *arena, void *block, size_t count, size_t item_size) {
    if (!block) return arena_allocate(arena, count, item_size);
    ArenaBlock *header = (ArenaBlock *)block - 1;
    const size_t size = block_size(count, item_size), kept = MIN(size, header->size);
    if (kept >= MAPPED_FROM) return remap(arena, header, size);
    void *copy = arena_allocate(arena, count, item_size);
    if (!copy) return NULL;
    memcpy(copy, block, kept - sizeof(ArenaBlock));
    arena_free(arena, block);
    return copy;
}

static void release(Context *context, ArenaBlock *block) {
    const size_t size = block->size;
    if (size < MAPPED_FROM)
        free(block);
    else
        munmap(block, size);
    memory_unreserve(context, size);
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
