/* The counting allocator. All of the library's memory comes from arenas, and so from a context's budget. */
#pragma once

#include "base/context.h"

size_t memory_available(const Context *context);

/* Counts memory that is obtained elsewhere: file mappings, and other libraries' allocations. */
Status memory_reserve(Context *context, size_t bytes);
void memory_unreserve(Context *context, size_t bytes);

/* Sets part of the budget aside without using it, as for a forked context. */
Status memory_promise(Context *context, size_t bytes);
void memory_withdraw(Context *context, size_t bytes);

/* Blocks that are freed together. Allocate several, then test `status` once. An arena may be moved by
 * assignment, and is used by one thread at a time. */
typedef struct {
    Context *context;
    struct ArenaBlock *newest;
    Status status; /* of the first allocation that failed; later ones then fail too */
} Arena;

enum { ARENA_HEADER = 32 }; /* counted with each block */

static inline Arena arena_open(Context *context) {
    return (Arena){.context = context};
}

/* Zeroed, and aligned for any scalar. NULL on failure, never for a count of 0. */
void *arena_allocate(Arena *arena, size_t count, size_t item_size);
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_allocate(arena, count, sizeof(Type)))

/* Grows or shrinks a block (or NULL), large ones without a copy. Added bytes are not zeroed.
 * On failure returns NULL and leaves the block as it was. */
void *arena_resize(Arena *arena, void *block, size_t count, size_t item_size);

void arena_free(Arena *arena, void *block);

/* Frees every block. Harmless on a zeroed or closed arena, and the arena can be used again. */
void arena_close(Arena *arena);

/* Closes the arena and returns `status`, for the last line of a function. */
static inline Status arena_finish(Arena *arena, Status status) {
    arena_close(arena);
    return status;
}
