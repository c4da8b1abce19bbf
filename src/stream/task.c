#include "stream/task.h"

#include "scan/weights.h"

#include <assert.h>
#include <string.h>

/* A pass decodes only some of the lists, and a vertex costs more than its arcs do. */
enum { ARCS_PER_WORK = 8, WORK_PER_VERTEX = 4 };

static const void *lift_set(void *state, const void *set, Weight *weight) {
    StoredTask *task = state, *parent = task->parent;
    assert(set == task->set);
    if (task->kept) bits_spread(set, task->kept, task->origin->header.vertices, task->origin_set);
    if (!parent) return task->origin_set;
    const bool is_shared = task->origin_set == parent->set;
    if (!is_shared && *weight >= parent->weight)
        memcpy(parent->set, task->origin_set, bits_bytes(stored_vertices(parent)));
    parent->weight = *weight = is_shared ? *weight : MAX(*weight, parent->weight);
    return parent->set;
}

static void embed(StoredTask *task, const Embedding *parent, bool is_exact) {
    task->embedding = embedding_within(parent, 0, is_exact);
    task->embedding.lift = lift_set;
    task->embedding.state = task;
    task->origin = task->store;
    task->origin_set = task->set;
}

static Status revive_all(StoredTask *task) {
    task->alive = bits_allocate(&task->arena, stored_vertices(task));
    TRY(task->arena.status);
    bits_complement(task->alive, stored_vertices(task));
    return STATUS_OK;
}

Status stored_open(ScannerPool *pool, bool weighted, Effort *effort, const Embedding *whole, Bits *set,
                   StoredTask *task) {
    *task = (StoredTask){.context = pool->context,
                         .effort = effort,
                         .weighted = weighted && store_has(pool->store, SECTION_WEIGHTS),
                         .store = pool->store,
                         .pool = pool,
                         .arena = arena_open(pool->context)};
    task->set = set;
    embed(task, whole, true);
    return revive_all(task);
}

Status stored_open_subtask(StoredTask *parent, bool with_own_set, StoredTask *task) {
    *task = (StoredTask){.context = parent->context,
                         .effort = parent->effort,
                         .random = random_seeded(random_next(&parent->random)),
                         .weighted = parent->weighted,
                         .store = parent->store,
                         .pool = parent->pool,
                         .offset = parent->offset,
                         .weight = parent->weight,
                         .parent = parent,
                         .arena = arena_open(parent->context)};
    task->alive = stored_copy_bits(parent, &task->arena, parent->alive);
    task->set = with_own_set ? stored_copy_bits(parent, &task->arena, parent->set) : parent->set;
    embed(task, &parent->embedding, false);
    return task->arena.status;
}

void stored_lift(StoredTask *task) {
    if (task->set) lift_set(task, task->set, &(Weight){task->weight});
}

Status stored_close(StoredTask *task, Status status) {
    stored_lift(task);
    scanner_pool_attach(task->pool, task->origin);
    store_close(&task->copy);
    return arena_finish(&task->arena, status);
}

Status stored_move_to_copy(StoredTask *task, const Store *copy) {
    const Vertex span = task->origin->header.vertices;
    const Status status = stored_settled_weight(task, &task->offset);
    if (task->kept) {
        bits_spread(task->set, task->kept, span, task->origin_set);
        bits_spread(task->alive, task->kept, span, task->kept);
        arena_free(&task->arena, task->set);
        arena_free(&task->arena, task->alive);
    } else {
        task->kept = task->alive;
    }
    scanner_pool_attach(task->pool, NULL);
    store_close(&task->copy);
    task->copy = *copy;
    task->store = &task->copy;
    scanner_pool_attach(task->pool, task->store);
    task->set = bits_allocate(&task->arena, stored_vertices(task));
    TRY(task->arena.status);
    bits_pack(task->origin_set, task->kept, span, task->set);
    TRY(status);
    return revive_all(task);
}

bool stored_is_running(const StoredTask *task) {
    const StopReason verdict = incumbent_verdict(task->embedding.incumbent);
    if (verdict != STOP_NONE) effort_stop(task->effort, verdict);
    return effort_check(task->effort);
}

Work stored_pass_work(const StoredTask *task) {
    return task->store->header.arcs / ARCS_PER_WORK + (Work)stored_vertices(task) * WORK_PER_VERTEX + 1;
}

Status stored_pass(StoredTask *task, const Bits *wanted, PartJob *job, void *state) {
    assert(task->pool->store == task->store);
    effort_spend(task->effort, stored_pass_work(task));
    return pass_run(task->pool, wanted, job, state);
}

typedef struct {
    const Effort *effort;
    PartJob *job;
    void *state;
} StoppableJob;

static Status run_unless_stopped(void *state, const PassPart *part) {
    const StoppableJob *stoppable = state;
    return effort_is_interrupted(stoppable->effort) ? STATUS_OK : stoppable->job(stoppable->state, part);
}

Status stored_pass_until_stopped(StoredTask *task, const Bits *wanted, PartJob *job, void *state) {
    return stored_pass(task, wanted, run_unless_stopped, &(StoppableJob){task->effort, job, state});
}

Bits *stored_copy_bits(const StoredTask *task, Arena *arena, const Bits *bits) {
    Bits *copy = bits_allocate(arena, stored_vertices(task));
    return copy ? memcpy(copy, bits, bits_bytes(stored_vertices(task))) : NULL;
}

Status stored_report(StoredTask *task) {
    if (task->is_silent) return STATUS_OK;
    return incumbent_offer(&task->embedding, task->set, task->weight, MAX_TOTAL_WEIGHT);
}

Status stored_recount(StoredTask *task) {
    TRY(set_weight(task->context, task->store, task->weighted, task->set, &task->weight));
    task->weight += task->offset;
    return stored_report(task);
}

static Bits *settled_members(const StoredTask *task, Arena *arena) {
    Bits *settled = stored_copy_bits(task, arena, task->set);
    for (size_t word = 0; settled && word < bits_words(stored_vertices(task)); word++)
        settled[word] &= ~task->alive[word];
    return settled;
}

Status stored_settled_weight(const StoredTask *task, Weight *weight) {
    Arena arena = arena_open(task->context);
    const Bits *settled = settled_members(task, &arena);
    TRY(arena.status);
    Weight stored = 0;
    const Status status = set_weight(task->context, task->store, task->weighted, settled, &stored);
    *weight = task->offset + stored;
    return arena_finish(&arena, status);
}

Status stored_bound_live_part(StoredTask *task, Weight bound) {
    Weight settled;
    TRY(stored_settled_weight(task, &settled));
    if (!task->is_silent) return incumbent_offer(&task->embedding, task->set, task->weight, settled + bound);
    Incumbent *incumbent = task->embedding.incumbent;
    if (task->embedding.is_exact) incumbent->bound = MIN(incumbent->bound, settled + bound);
    return STATUS_OK;
}

typedef struct {
    Bits *alive;
    const Bits *settled;
} Blocking;

static Status block_part(void *state, const PassPart *part) {
    const Blocking *blocking = state;
    for (Vertex v; scanner_next(part->scanner, &v);)
        if (has_neighbour_in(part->scanner, blocking->settled)) bits_remove(blocking->alive, v);
    return STATUS_OK;
}

Status stored_block_neighbours(StoredTask *task) {
    Arena arena = arena_open(task->context);
    Blocking blocking = {task->alive, settled_members(task, &arena)};
    TRY(arena.status);
    return arena_finish(&arena, stored_pass(task, task->alive, block_part, &blocking));
}
