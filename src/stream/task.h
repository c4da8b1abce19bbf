/* A problem whose graph stays on disk: the semi-external counterpart of a Task, at two bits for each vertex.
 *
 * A vertex that is not alive is settled: in the set for good, or out of it. The set is independent at all
 * times, and no live vertex has a settled neighbour in the set, so the live part can be solved alone. */
#pragma once

#include "base/random.h"
#include "scan/pass.h"
#include "schedule/incumbent.h"

typedef struct StoredTask StoredTask;
struct StoredTask {
    Context *context;
    Effort *effort;
    Random random;
    bool weighted; /* only if the store has weights */

    const Store *store;
    ScannerPool *pool; /* shared with its subtasks, and on the store of the innermost */
    Bits *alive, *set;
    Weight offset; /* of the settled members that are no longer in the store */
    Weight weight; /* of the set, `offset` included */

    /* Exact while all that is settled was proven. The incumbent has the bound and the target. */
    Embedding embedding;
    bool is_silent; /* it offers nothing, because its set is only what reductions have settled */

    /* The task began on `origin`. If it has moved to a scratch copy, `kept` has the vertices of the copy. */
    const Store *origin;
    Bits *origin_set, *kept;
    Store copy;

    StoredTask *parent;
    Arena arena;
};

/* A task on the pool's store, in which every vertex is alive and `set` is independent. Its weight is 0 until
 * it is recounted. A task must not move. Close it even if this fails. */
Status stored_open(ScannerPool *pool, bool weighted, Effort *effort, const Embedding *whole, Bits *set,
                   StoredTask *task);

/* A task in which more can be settled without proof. It changes the parent's set, or, `with_own_set`, a copy
 * that replaces it only if no lighter. The parent rests until the subtask is closed, even if this fails. */
Status stored_open_subtask(StoredTask *parent, bool with_own_set, StoredTask *task);

/* Brings the set that the task began with up to date, and its parent's. */
void stored_lift(StoredTask *task);

/* Lifts, and frees the rest. Returns `status`. */
Status stored_close(StoredTask *task, Status status);

/* Moves to a store whose vertex i is the i-th live one, and takes it over. */
Status stored_move_to_copy(StoredTask *task, const Store *copy);

static inline Vertex stored_vertices(const StoredTask *task) {
    return task->store->header.vertices;
}

static inline Vertex stored_live_vertices(const StoredTask *task) {
    return bits_count(task->alive, stored_vertices(task));
}

/* False once the effort has stopped, or the incumbent has met its target or its bound. */
bool stored_is_running(const StoredTask *task);

/* The work that one pass counts as. */
Work stored_pass_work(const StoredTask *task);

/* A pass that counts its work. */
Status stored_pass(StoredTask *task, const Bits *wanted, PartJob *job, void *state);

/* The same, but parts are left out once the deadline has passed or the user has asked to stop. The task is
 * then not running. */
Status stored_pass_until_stopped(StoredTask *task, const Bits *wanted, PartJob *job, void *state);

/* A new copy of one of the task's bit sets; NULL if the arena fails. */
Bits *stored_copy_bits(const StoredTask *task, Arena *arena, const Bits *bits);

/* Offers the set to the incumbent. */
Status stored_report(StoredTask *task);

/* Sets `weight` from the set, and reports. */
Status stored_recount(StoredTask *task);

/* The weight of the set's settled vertices, `offset` included. */
Status stored_settled_weight(const StoredTask *task, Weight *weight);

/* Takes a proven bound on the live part. */
Status stored_bound_live_part(StoredTask *task, Weight bound);

/* Call after taking members of the set out of `alive`: settles their live neighbours. */
Status stored_block_neighbours(StoredTask *task);
