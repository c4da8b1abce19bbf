/* Generations of an ensemble. Annealing makes its sets differ, and merging spreads what is best in each. */
#include "search/ensemble.h"
#include "search/region_search.h"

#include <math.h>

/* How a turn spends its work, given the number of sweeps that this would pay for. */
typedef struct {
    Vertex core_tightness;  /* 0 for balls, where the sets start empty; on a core they copy the task's */
    Cooling first, later;   /* sets take shape at about 0.25, freeze at 0.1, and once merged must not melt */
    double most_share;      /* of those sweeps for one anneal */
    double length;          /* sweeps in an anneal, over the square root of their number */
    double lanes_per_sweep; /* that are gathered in the end */
} EnsemblePlan;

/* With locality, sets differ in small islands, and merging gains more than annealing. Without, the reverse.
 */
static const EnsemblePlan ON_BALLS = {
    .first = {0.3, 0.1}, .later = {0.17, 0.1}, .most_share = 0.125, .length = 2, .lanes_per_sweep = 2};
static const EnsemblePlan ON_CORES = {.core_tightness = 3,
                                      .first = {0.22, 0.1},
                                      .later = {0.17, 0.1},
                                      .most_share = 0.5,
                                      .length = 9,
                                      .lanes_per_sweep = 0.3};

static size_t region_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    (void)weighted;
    return ensemble_bytes(vertices, arcs) + set_bytes(vertices);
}

static Status run_generations(Task *task, Ensemble *ensemble, const EnsemblePlan *plan, Work work) {
    Effort *effort = task->effort;
    const Work start = effort->work;
    const double affordable = (double)work / (double)ensemble_sweep_work(task->graph);
    const uint64_t sweeps =
        SETTLING_SWEEPS + (uint64_t)fmin(plan->most_share * affordable, plan->length * sqrt(affordable));
    ensemble_anneal(ensemble, plan->first, sweeps, effort);
    /* Gathering costs about as much as a generation. */
    Work generation = 3 * (effort->work - start);
    while (effort->work - start + 2 * generation <= work && effort_check(effort)) {
        const Work before = effort->work;
        TRY(ensemble_merge(ensemble, ALL_LANES, 1 + random_below(&task->random, LANE_COUNT - 1), effort));
        ensemble_anneal(ensemble, plan->later, sweeps, effort);
        generation = effort->work - before;
    }
    return ensemble_gather(ensemble, plan->lanes_per_sweep * affordable, effort);
}

static Status evolve_and_merge(Task *task, Ensemble *ensemble, const EnsemblePlan *plan, Work work) {
    bool *best = ARENA_ARRAY(&ensemble->arena, bool, task->graph->vertices);
    TRY(ensemble->arena.status);
    task->effort->work += graph_extent(task->graph);
    if (plan->core_tightness) ensemble_put(ensemble, ALL_LANES, task->set);
    TRY(run_generations(task, ensemble, plan, work));
    ensemble_get(ensemble, 0, best);
    return merge_into_task(task, &ensemble->matcher, best);
}

static Status improve(Task *task, const EnsemblePlan *plan, Work work) {
    Ensemble ensemble;
    Status status = ensemble_open(task->context, task->graph, random_next(&task->random), &ensemble);
    if (status == STATUS_OK) status = evolve_and_merge(task, &ensemble, plan, work);
    ensemble_close(&ensemble);
    return status;
}

static Status improve_ball(Task *task, Work work) {
    return improve(task, &ON_BALLS, work);
}

static Status improve_core_region(Task *task, Work work) {
    return improve(task, &ON_CORES, work);
}

static Suitability suits(const void *state) {
    const GraphSearch *search = state;
    if (search->task->graph->weights || search_is_all_dense(search)) return UNSUITED;
    return search_favours_restarts(search) ? POSSIBLE : PROMISING;
}

static Status take_turn(void *search, Work work) {
    if (!search_takes_cores(search))
        return search_balls(search, &(RegionSolver){improve_ball, region_bytes}, work);
    return search_core(search, &(RegionSolver){improve_core_region, region_bytes}, ON_CORES.core_tightness,
                       work);
}

const Method ENSEMBLE_ANNEALING = {
    .name = "ensemble", .suits = suits, .step = take_turn, .first_passes = FIRST_TURN_PASSES, .growth = 2};
