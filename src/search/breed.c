/* A population in an ensemble. Annealing makes its sets differ, and merging spreads what is best in each. */
#include "search/methods.h"

#include "search/ensemble.h"
#include "search/measures.h"

#include <math.h>

/* How a breeding spends its work, given the number of sweeps that this would pay for. */
typedef struct {
    bool copies_set;
    Cooling first;
    double most_share;      /* of those sweeps for one anneal */
    double length;          /* sweeps in an anneal, over the square root of their number */
    double lanes_per_sweep; /* that are gathered in the end */
} Recipe;

/* Sets take shape at about 0.25 and freeze at about 0.1. Once merged, they must not melt again. */
static const Cooling AFTER_MERGING = {0.17, 0.1};

/* With locality, sets differ in small islands, and merging gains more than annealing. Without, the reverse.
 */
static const Recipe AFRESH = {.first = {0.3, 0.1}, .most_share = 0.125, .length = 2, .lanes_per_sweep = 2};
static const Recipe COPIES = {
    .copies_set = true, .first = {0.22, 0.1}, .most_share = 0.5, .length = 9, .lanes_per_sweep = 0.3};

static const uint64_t LEAST_SWEEPS = 3;

static size_t breed_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    (void)weighted;
    return ensemble_bytes(vertices, arcs) + set_bytes(vertices);
}

/* A knock-out that leaves the best of the lanes in the first. No more than `most_lanes` take part. */
static Status gather(Ensemble *ensemble, double most_lanes, Effort *effort) {
    unsigned lanes = LANE_COUNT;
    while (lanes > 2 && lanes > most_lanes) lanes /= 2;
    for (lanes /= 2; lanes; lanes /= 2) TRY(ensemble_merge(ensemble, ((Lanes)1 << lanes) - 1, lanes, effort));
    return STATUS_OK;
}

static Status run_generations(Task *task, Ensemble *ensemble, const Recipe *recipe, Work work) {
    Effort *effort = task->effort;
    const Work start = effort->work;
    const double affordable = (double)work / (double)ensemble_sweep_work(task->graph);
    const uint64_t sweeps =
        LEAST_SWEEPS + (uint64_t)fmin(recipe->most_share * affordable, recipe->length * sqrt(affordable));
    ensemble_anneal(ensemble, recipe->first, sweeps, effort);
    /* Gathering costs about as much as a generation. */
    Work generation = 3 * (effort->work - start);
    while (effort->work - start + 2 * generation <= work && effort_check(effort)) {
        const Work before = effort->work;
        TRY(ensemble_merge(ensemble, ALL_LANES, 1 + random_below(&task->random, LANE_COUNT - 1), effort));
        ensemble_anneal(ensemble, AFTER_MERGING, sweeps, effort);
        generation = effort->work - before;
    }
    return gather(ensemble, recipe->lanes_per_sweep * affordable, effort);
}

static Status breed_in(Task *task, Ensemble *ensemble, const Recipe *recipe, Work work) {
    bool *best = ARENA_ARRAY(&ensemble->arena, bool, task->graph->vertices);
    TRY(ensemble->arena.status);
    task->effort->work += graph_extent(task->graph);
    if (recipe->copies_set) ensemble_put(ensemble, ALL_LANES, task->set);
    TRY(run_generations(task, ensemble, recipe, work));
    ensemble_get(ensemble, 0, best);
    return merge_into_task(task, &ensemble->matcher, best);
}

static Status breed(Task *task, const Recipe *recipe, Work work) {
    Ensemble ensemble;
    Status status = ensemble_open(task->context, task->graph, random_next(&task->random), &ensemble);
    if (status == STATUS_OK) status = breed_in(task, &ensemble, recipe, work);
    ensemble_close(&ensemble);
    return status;
}

static Status breed_afresh(Task *task, Work work) {
    return breed(task, &AFRESH, work);
}

static Status breed_copies(Task *task, Work work) {
    return breed(task, &COPIES, work);
}

const Method BREED_AFRESH = {breed_afresh, breed_bytes};
const Method BREED_COPIES = {breed_copies, breed_bytes};
