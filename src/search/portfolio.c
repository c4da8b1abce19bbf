/* The stages come in order of what they gain for their cost, so that a good set is there whenever the run
 * ends. A stage that does not fit in the memory or the effort that is left is skipped. */
#include "search/portfolio.h"

#include "bound/bound.h"
#include "reduce/kernel.h"
#include "reduce/peeling.h"
#include "search/annealing_method.h"
#include "search/greedy.h"
#include "search/quick_peeling.h"
#include "search/search.h"
#include "search/solver_slice.h"
#include "search/while_reducing.h"

#include <math.h>

/* All but the first are in passes: the least effort in which a stage is begun, since it would not end in
 * less. */
static const struct {
    Work large_extent; /* above it peeling and the full reductions take a second or more */
    Work reducing, peeling, opening;
    Work regions;  /* for the methods on one thread; with less, one anneal of the whole gains more */
    Work covering; /* spent, beside which a greedy clique cover of a large graph is negligible */
} STAGES = {
    .large_extent = 1 << 23, .reducing = 8, .peeling = 32, .opening = 48, .regions = 16, .covering = 64};

size_t portfolio_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    return kernel_bytes(vertices, arcs, weighted, threads) + search_bytes(vertices, arcs, threads) +
           2 * set_bytes(vertices);
}

static bool can_afford(const Task *task, Work passes) {
    return !task_is_done(task) && effort_remaining(task->effort) / passes >= graph_extent(task->graph);
}

static bool is_large(const Task *task) {
    return graph_extent(task->graph) > STAGES.large_extent;
}

static Status search(Task *task) {
    task->weight += graph_complete_set(task->graph, task->set);
    TRY(task_report(task));
    if (task_is_done(task) || !effort_check(task->effort)) return STATUS_OK;
    const Work least_passes = STAGES.regions / task->context->threads + 1;
    if (can_afford(task, least_passes) || !solver_fits(task, anneal_bytes)) return search_solve(task);
    return anneal_solve(task);
}

static bool suits_peeling(const Task *task) {
    return !is_large(task) && can_afford(task, STAGES.peeling) && solver_fits(task, peeling_bytes);
}

/* With uneven degrees, peeling falls on the same side of every biclique, and no later search undoes that. */
static Status peel_and_search(Task *task) {
    const bool keeps_set = task->weight > 0 && !task->graph->weights && graph_has_uneven_degrees(task->graph);
    if (!keeps_set && suits_peeling(task)) TRY(solve_by_peeling(task));
    return search(task);
}

/* Reductions that took all of a small effort would leave the set as poor as it came. */
static Status reduce_and_solve(Task *task, Rules rules, Solver *inner) {
    Effort slice = effort_slice(task->effort, UNLIMITED_WORK);
    if (slice.work_limit != UNLIMITED_WORK) slice.work_limit /= 2;
    if (isfinite(slice.deadline)) slice.deadline = (slice.start + slice.deadline) / 2;
    Kernel kernel;
    TRY(kernel_reduce(task->context, task->graph, rules, &slice, &kernel));
    effort_absorb(task->effort, &slice);
    const Status status = solve_with_kernel(task, &kernel, inner);
    kernel_release(&kernel);
    return status;
}

static Status reduce_and_search(Task *task) {
    if (!can_afford(task, STAGES.reducing) || !solver_fits(task, portfolio_bytes)) return search(task);
    return reduce_and_solve(task, RULES_ALL, peel_and_search);
}

static Status start_greedily(Task *task) {
    TRY(greedy_extend(task->context, task->graph, GREEDY_BY_DEGREE, &task->random, task->effort, task->set));
    task->weight = graph_set_weight(task->graph, task->set);
    return task_report(task);
}

static Status start_and_search(Task *task) {
    if (task->weight == 0) TRY(start_greedily(task));
    return search(task);
}

static Status open_up(Task *task) {
    if (suits_peeling(task)) {
        TRY(task->graph->weights ? solve_by_peeling(task) : solve_by_quick_peeling(task));
        return task_is_done(task) ? STATUS_OK : reduce_and_search(task);
    }
    TRY(start_greedily(task));
    if (can_afford(task, STAGES.opening)) TRY(search_briefly(task));
    return reduce_and_search(task);
}

static Status run_stages(Task *task) {
    if (is_large(task) && can_search_while_reducing(task))
        return solve_on_kernel_overlapped(task, RULES_ALL, start_and_search, peel_and_search);
    /* Openings only serve to have a fair set soon, so a task that brings one skips them. */
    if (task->weight > 0) return reduce_and_search(task);
    if (suits_peeling(task) || !can_afford(task, STAGES.reducing)) return open_up(task);
    return reduce_and_solve(task, RULES_QUICK, open_up);
}

/* A run can meet its target before anything has been proven. It then gets a bound that hardly delays it. */
Status portfolio_solve(Task *task) {
    TRY(run_stages(task));
    if (task->weight < task->target || task->bound - task->weight <= task->weight / 4) return STATUS_OK;
    const bool affords_cover =
        !is_large(task) || task->effort->work / STAGES.covering >= graph_extent(task->graph);
    return affords_cover ? bound_by_cover(task) : bound_by_greedy_matching(task);
}
