#include "base/random.h"
#include "support/test.h"

#include <string.h>

TEST(memory, refuses_what_passes_the_budget) {
    context->memory_limit = MIB;
    Arena arena = arena_open(context);
    REQUIRE(ARENA_ARRAY(&arena, char, MIB / 2) != NULL);
    REQUIRE(ARENA_ARRAY(&arena, char, MIB / 2) == NULL);
    REQUIRE_EQUAL(arena.status, STATUS_RESOURCE);
    REQUIRE_CONTAINS(context->message, "--memory");
    arena_close(&arena);
    REQUIRE(ARENA_ARRAY(&arena, uint64_t, SIZE_MAX / 4) == NULL);
}

TEST(memory, resizing_keeps_content_and_count) {
    Arena arena = arena_open(context);
    char *block = ARENA_ARRAY(&arena, char, 5);
    REQUIRE(block != NULL && ARENA_ARRAY(&arena, char, 1) != NULL);
    memcpy(block, "kept", 5);
    const size_t sizes[] = {100, MIB, 9 * MIB, MIB, 5};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        block = arena_resize(&arena, block, sizes[i], 1);
        REQUIRE(block != NULL && strcmp(block, "kept") == 0);
        REQUIRE(context->memory_used >= sizes[i] && context->memory_used < sizes[i] + 8 * KIB);
    }
    arena_close(&arena);
}

TEST(memory, a_fork_has_its_own_budget_and_passes_its_failure_up) {
    Context child;
    REQUIRE_OK(context_fork(context, MIB, 1, &child));
    REQUIRE_EQUAL(context->memory_used, MIB);
    REQUIRE_EQUAL(context_join(context, &child, memory_reserve(&child, 2 * MIB)), STATUS_RESOURCE);
    REQUIRE_CONTAINS(context->message, "out of memory");
}

TEST(memory, a_short_run_holds_little_more_than_it_uses) {
    Arena arena = arena_open(context);
    for (size_t size = MIB / 4; size < 8 * MIB; size += size / 2) {
        REQUIRE(ARENA_ARRAY(&arena, char, size) != NULL);
        REQUIRE(context->pages.idle_bytes <= context->pages.in_use / 32);
    }
    arena_close(&arena);
}

TEST(memory, reused_pages_are_zero_and_idle_ones_stay_within_the_budget) {
    enum { SLOTS = 40 };
    context->memory_limit = 24 * MIB;
    Arena arena = arena_open(context);
    Random random = random_seeded(1);
    uint8_t *blocks[SLOTS] = {0};
    for (int round = 0; round < 1000; round++) {
        const uint32_t slot = random_below(&random, SLOTS);
        REQUIRE(!blocks[slot] || blocks[slot][0] == slot + 1);
        arena_free(&arena, blocks[slot]);
        const size_t size = 1 + random_below(&random, (uint32_t)(memory_available(context) / (2 + slot)));
        uint8_t *block = blocks[slot] = ARENA_ARRAY(&arena, uint8_t, size);
        REQUIRE(block && block[0] == 0 && memcmp(block, block + 1, size - 1) == 0);
        memset(block, (int)slot + 1, size);
        if (round % 3 == 0) blocks[slot] = arena_resize(&arena, block, 1 + size / 2 * (size_t)(round % 4), 1);
        REQUIRE(context->pages.in_use + context->pages.idle_bytes <= context->memory_limit);
    }
    arena_close(&arena);
    REQUIRE_EQUAL(context->pages.idle_bytes, 0);
}
