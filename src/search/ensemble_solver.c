#include "search/ensemble_solver.h"

#include "search/ensemble.h"
#include "search/region_search.h"

#include <math.h>

/* Costs are in sweeps. A short run does best with one anneal, and a longer one with more generations. */
static const struct {
    Cooling first, later;
    double gathering, merging; /* the cost of each */
    double later_sweeps;       /* the fewest that pay for a merge; the first anneal has twice as many */
    double merged_share; /* of the graph, at which merges are expected to stay: two sets seldom hold more */
} SINGLE_RUN = {.first = {0.27, 0.1},
                .later = {0.17, 0.1},
                .gathering = 42,
                .merging = 28,
                .later_sweeps = 15,
                .merged_share = 0.4};

size_t ensemble_solver_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)threads;
    const size_t unlikely =
        (size_t)((1 - SINGLE_RUN.merged_share) *
                 (double)(merge_bytes(vertices, arcs, weighted) - merge_bytes(0, 0, weighted)));
    return ensemble_bytes(vertices, arcs) + set_bytes(vertices) - unlikely;
}

static Status evolve(Ensemble *ensemble, Work work, Effort *effort) {
    const double spare = (double)work / (double)ensemble_sweep_work(ensemble->graph) - SINGLE_RUN.gathering;
    const double fitting =
        (spare - 2 * SINGLE_RUN.later_sweeps) / (SINGLE_RUN.merging + SINGLE_RUN.later_sweeps);
    const unsigned generations = (unsigned)fmax(0, fmin(fitting, 2 * sqrt(fmax(fitting, 0))));
    const double sweeps =
        fmax(SETTLING_SWEEPS, (spare - generations * SINGLE_RUN.merging) / (2 + generations));
    ensemble_anneal(ensemble, SINGLE_RUN.first, (uint64_t)(2 * sweeps), effort);
    for (unsigned i = 0; i < generations; i++) {
        TRY(ensemble_merge(ensemble, ALL_LANES, 1 + random_below(&ensemble->random, LANE_COUNT - 1), effort));
        ensemble_anneal(ensemble, SINGLE_RUN.later, (uint64_t)sweeps, effort);
    }
    return ensemble_gather(ensemble, spare > 0 ? LANE_COUNT : LANE_COUNT / 8, effort);
}

/* A merge that runs out of memory leaves each set independent, so the best at hand can still be taken. */
static Status improve(Task *task, Ensemble *ensemble, Work work) {
    bool *best = ARENA_ARRAY(&ensemble->arena, bool, task->graph->vertices);
    TRY(ensemble->arena.status);
    Status status = evolve(ensemble, work, task->effort);
    ensemble_get(ensemble, 0, best);
    if (status == STATUS_OK) status = merge_into_task(task, &ensemble->matcher, best);
    if (status != STATUS_RESOURCE) return status;
    context_recover(task->context);
    task->weight = graph_set_weight(task->graph, task->set);
    return task_offer(task, best, graph_set_weight(task->graph, best));
}

/* The plan is kept only roughly, and a run that is cut short is lost, so only the deadline may end it. */
Status ensemble_solve(Task *task) {
    if (!task->graph->vertices) return STATUS_OK;
    Effort *whole = task->effort, open = effort_start(whole->monitor, UNLIMITED_WORK, whole->deadline);
    task->effort = &open;
    Ensemble ensemble;
    Status status = ensemble_open(task->context, task->graph, random_next(&task->random), &ensemble);
    if (status == STATUS_OK) status = improve(task, &ensemble, effort_remaining(whole));
    ensemble_close(&ensemble);
    task->effort = whole;
    effort_absorb(whole, &open);
    task->weight += graph_complete_set(task->graph, task->set);
    return status;
}
