#include "sweep/on_core.h"

#include "stream/core.h"

#include <math.h>

static const struct {
    /* A wider core goes stale more slowly, but a sweep of it reads more. That pays once it is held in memory,
     * as it can be where the memory is this share of the file. */
    double narrow, wide, wide_memory;
    double sweeping; /* the work of a core's sweeps, over that of making it */
} SWEPT_CORES = {.narrow = 3, .wide = 4, .wide_memory = 0.25, .sweeping = 1.6};

typedef struct {
    CoreSweeps *sweeps;
    void *state;
    size_t bytes;
    Holding holding;
    bool is_first;
} CoreVisit;

size_t sweep_on_cores_bytes(const StoredTask *task) {
    const Vertex vertices = stored_vertices(task);
    return 3 * bits_bytes(vertices) + swept_bytes(vertices, task->weighted, task->context->threads);
}

/* What is left is divided evenly among as many cores as pay for their renewal. The first core is chosen
 * around a set that the sweeps soon leave behind, so it is not the only one if there is time for two. */
static Work work_for_sweeps(const CoreVisit *visit, const Effort *effort, Work renewal) {
    const double left = (double)effort_remaining(effort) + (double)renewal;
    double cores = round(left / ((1 + SWEPT_CORES.sweeping) * (double)renewal));
    if (visit->is_first && left > 3 * (double)renewal) cores = fmax(cores, 2);
    return cores < 2 ? UNLIMITED_WORK : (Work)(left / cores - (double)renewal);
}

/* The core's set is first the best that was met, for the incumbent, and then the last, for the next core. */
static Status sweep_core(const CoreVisit *visit, StoredTask *core, Work start) {
    SweptSolution solution;
    Status status = swept_open(core, &solution);
    if (status != STATUS_OK || !stored_is_running(core)) return swept_close(&solution, status);
    monitor_phase(core->context->monitor, "sweeping", 0);
    status = visit->sweeps(visit->state, &solution,
                           work_for_sweeps(visit, core->effort, core->effort->work - start));
    stored_lift(core);
    stored_lift(core->parent);
    if (status == STATUS_OK) status = swept_take(&solution);
    return swept_close(&solution, status);
}

static Status visit_core(const CoreVisit *visit, StoredTask *core) {
    const Work start = core->effort->work;
    const bool is_wide = (double)memory_available(core->context) >
                         SWEPT_CORES.wide_memory * (double)core->store->header.blocks_end;
    TRY(narrow_to_core(core, is_wide ? SWEPT_CORES.wide : SWEPT_CORES.narrow));
    TRY(move_to_scratch_copy_if_it_pays(core));
    if (!stored_is_running(core)) return STATUS_OK;
    const size_t solution_bytes = swept_bytes(stored_vertices(core), core->weighted, core->context->threads);
    TRY(hold_scratch_copy(core, visit->bytes + solution_bytes, visit->holding));
    return sweep_core(visit, core, start);
}

static Status visit_cores(CoreVisit visit, StoredTask *current) {
    for (visit.is_first = true; stored_is_running(current); visit.is_first = false) {
        StoredTask core;
        const Status status = stored_open_subtask(current, false, &core);
        TRY(stored_close(&core, status == STATUS_OK ? visit_core(&visit, &core) : status));
    }
    return STATUS_OK;
}

Status sweep_on_cores(StoredTask *task, Work work, CoreSweeps *sweeps, void *state, size_t bytes,
                      Holding holding) {
    Effort slice = effort_slice(task->effort, work);
    StoredTask current;
    Status status = stored_open_subtask(task, true, &current);
    current.effort = &slice;
    if (status == STATUS_OK)
        status = visit_cores((CoreVisit){sweeps, state, .bytes = bytes, .holding = holding}, &current);
    effort_absorb(task->effort, &slice);
    return stored_close(&current, status);
}
