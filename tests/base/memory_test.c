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
