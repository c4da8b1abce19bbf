#include "sort/compact.h"

#include "base/parallel.h"
#include "sort/merger.h"

enum { LEAST_FAN_IN = 8, WORKER_BYTES = sizeof(RunWriter) + 8 * KIB };

typedef struct {
    Context *context;
    const RunSet *source;
    RunSet target;
    RunGroups groups;
} Compaction;

size_t compaction_least_bytes(void) {
    return 2 * (WORKER_BYTES + merger_bytes(LEAST_FAN_IN));
}

/* A merged run is no longer than its parts, so it can take their place in the new index. */
static Status merge_range(Arena *arena, Compaction *compaction, IndexRange range) {
    RunGroups runs;
    Merger merger;
    TRY(run_set_group(arena, compaction->source, range, 1, &runs));
    TRY(merger_open(arena, compaction->source, &runs, &merger));
    RunWriter *writer = ARENA_ARRAY(arena, RunWriter, 1);
    if (!writer) return arena->status;
    run_start(writer, &compaction->target, range.begin);
    merger_seek(&merger, (VertexRange){0, MAX_VERTICES});
    while (writer->status == STATUS_OK && merger_next(&merger))
        for (const uint64_t *item = merger.window.keys; *item != NO_ITEM; item++)
            run_add(writer, merger.base + item_source(*item), item_target(*item), item_followers(*item));
    TRY(merger.status);
    monitor_advance(arena->context->monitor, 1);
    return run_finish(writer);
}

static Status merge_group(void *state, size_t group, unsigned worker) {
    (void)worker;
    Compaction *compaction = state;
    const uint64_t *borders = compaction->groups.borders;
    Arena arena = arena_open(compaction->context);
    return arena_finish(&arena,
                        merge_range(&arena, compaction, (IndexRange){borders[group], borders[group + 1]}));
}

/* Half of the memory is for the workers, which leaves ample room for the groups' borders. */
static Status merge_groups(Arena *arena, Compaction *compaction, size_t memory, size_t group_size) {
    Context *context = compaction->context;
    const size_t threads = MIN(context->threads, memory / compaction_least_bytes());
    const size_t fan_in = merger_fan_in(memory / 2 / threads - WORKER_BYTES);
    TRY(run_set_open(context, &compaction->target));
    TRY(run_set_group(arena, compaction->source, run_set_all(compaction->source), MIN(group_size, fan_in),
                      &compaction->groups));
    monitor_phase(context->monitor, "merging runs", compaction->groups.count);
    Context team;
    TRY(context_fork(context, 0, (unsigned)threads, &team));
    return context_join(context, &team,
                        parallel_for(&team, compaction->groups.count, merge_group, compaction));
}

Status run_set_compact(Context *context, RunSet *set, size_t memory, size_t wanted, size_t *runs) {
    Arena arena = arena_open(context);
    Compaction compaction = {.context = context, .source = set};
    const Status status = merge_groups(&arena, &compaction, memory, MAX(2, (*runs + wanted - 1) / wanted));
    run_set_close(set);
    *set = compaction.target;
    *runs = compaction.groups.count;
    return arena_finish(&arena, status);
}
