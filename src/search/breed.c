/* A population in an ensemble. Annealing makes its sets differ, and merging spreads what is best in each. */
#include "search/methods.h"

#include "search/ensemble.h"
#include "search/measures.h"

#include <math.h>

/* Sets take shape at about 0.25 and freeze at about 0.1. Once merged, they must not melt again. */
static const Cooling FROM_NOTHING = {0.3, 0.1}, FROM_A_SET = {0.17, 0.1};

static size_t breed_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    (void)weighted;
    return ensemble_bytes(vertices, arcs) + set_bytes(vertices);
}

/* More work goes equally into longer anneals and into more generations. */
static uint64_t sweeps_per_anneal(double affordable) {
    return (uint64_t)fmin(affordable / 8, 2 * sqrt(affordable)) + 3;
}

/* A knock-out that leaves the best of all lanes in the first. With little work, fewer lanes take part. */
static Status gather(Ensemble *ensemble, double affordable_sweeps, Effort *effort) {
    unsigned lanes = LANE_COUNT;
    while (lanes > 2 && lanes > 2 * affordable_sweeps) lanes /= 2;
    for (lanes /= 2; lanes; lanes /= 2) TRY(ensemble_merge(ensemble, ((Lanes)1 << lanes) - 1, lanes, effort));
    return STATUS_OK;
}

static Status run_generations(Task *task, Ensemble *ensemble, Cooling first, Work work) {
    Effort *effort = task->effort;
    const Work start = effort->work;
    const double affordable = (double)work / (double)ensemble_sweep_work(task->graph);
    const uint64_t sweeps = sweeps_per_anneal(affordable);
    ensemble_anneal(ensemble, first, sweeps, effort);
    /* Gathering costs about as much as a generation. */
    Work generation = 3 * (effort->work - start);
    while (effort->work - start + 2 * generation <= work && effort_check(effort)) {
        const Work before = effort->work;
        TRY(ensemble_merge(ensemble, ALL_LANES, 1 + random_below(&task->random, LANE_COUNT - 1), effort));
        ensemble_anneal(ensemble, FROM_A_SET, sweeps, effort);
        generation = effort->work - before;
    }
    return gather(ensemble, affordable, effort);
}

static Status breed_in(Task *task, Ensemble *ensemble, bool is_fresh, Work work) {
    bool *best = ARENA_ARRAY(&ensemble->arena, bool, task->graph->vertices);
    TRY(ensemble->arena.status);
    task->effort->work += graph_extent(task->graph);
    if (!is_fresh) ensemble_put(ensemble, ALL_LANES, task->set);
    TRY(run_generations(task, ensemble, is_fresh ? FROM_NOTHING : FROM_A_SET, work));
    ensemble_get(ensemble, 0, best);
    return merge_into_task(task, &ensemble->matcher, best);
}

static Status breed(Task *task, bool is_fresh, Work work) {
    Ensemble ensemble;
    Status status = ensemble_open(task->context, task->graph, random_next(&task->random), &ensemble);
    if (status == STATUS_OK) status = breed_in(task, &ensemble, is_fresh, work);
    ensemble_close(&ensemble);
    return status;
}

static Status breed_afresh(Task *task, Work work) {
    return breed(task, true, work);
}

static Status breed_copies(Task *task, Work work) {
    return breed(task, false, work);
}

const Method BREED_AFRESH = {breed_afresh, breed_bytes};
const Method BREED_COPIES = {breed_copies, breed_bytes};
