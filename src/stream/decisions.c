#include "stream/decisions.h"

static void settle(StoredTask *task, const Decisions *decisions) {
    for (size_t word = 0; word < bits_words(stored_vertices(task)); word++) {
        const Bits taken = decisions->taken[word],
                   decided = (taken ^ decisions->excluded[word]) & task->alive[word];
        task->set[word] = (task->set[word] & ~decided) | (taken & decided);
        task->alive[word] &= ~decided;
    }
}

Status deciding_pass(StoredTask *task, Decisions *decisions, PartJob *job, void *state) {
    Arena arena = arena_open(task->context);
    decisions->taken = bits_allocate(&arena, stored_vertices(task));
    decisions->excluded = ARENA_ARRAY(&arena, _Atomic Bits, bits_words(stored_vertices(task)));
    Status status = arena.status;
    if (status == STATUS_OK) status = stored_pass_until_stopped(task, task->alive, job, state);
    if (status == STATUS_OK) settle(task, decisions);
    return arena_finish(&arena, status);
}
