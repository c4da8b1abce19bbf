/* The stages come in order of what they gain for their cost, so that a good set is there whenever the run
 * ends. A stage that does not fit in the memory or the effort that is left is skipped. */
#include "search/portfolio.h"

#include "reduce/kernel.h"
#include "reduce/peeling.h"
#include "search/campaign.h"
#include "search/greedy.h"
#include "search/measures.h"
#include "search/slice.h"

/* Above this extent the full reductions take long enough to be worth a search before them. */
static const Work LARGE_EXTENT = 1 << 22;

/* In passes over the graph: the least effort in which a stage is begun. */
static const Work REDUCING_NEEDS = 8, PEELING_NEEDS = 32, ALL_RULES_NEED = 48;

size_t portfolio_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    return kernel_bytes(vertices, arcs, weighted, threads) + campaign_bytes(vertices, arcs, threads) +
           2 * set_bytes(vertices);
}

static bool can_afford(const Task *task, Work passes) {
    return !task_is_done(task) && effort_remaining(task->effort) / passes >= graph_extent(task->graph);
}

static Status complete(Task *task) {
    task->weight += graph_complete_set(task->graph, task->set);
    return task_report(task);
}

static Status search(Task *task) {
    TRY(complete(task));
    return run_campaign(task);
}

static Status reduce_fully_and_search(Task *task) {
    if (!can_afford(task, ALL_RULES_NEED) || !solver_fits(task, portfolio_bytes)) return search(task);
    return solve_on_kernel(task, RULES_ALL, search);
}

static Status peel(Task *task) {
    return can_afford(task, PEELING_NEEDS) && solver_fits(task, peeling_bytes) ? solve_by_peeling(task)
                                                                               : STATUS_OK;
}

static Status peel_and_search(Task *task) {
    TRY(peel(task));
    return search(task);
}

static Status open_up(Task *task) {
    if (graph_extent(task->graph) <= LARGE_EXTENT) {
        TRY(peel(task));
    } else if (can_afford(task, ALL_RULES_NEED)) {
        TRY(complete(task));
        TRY(run_opening(task));
    }
    return reduce_fully_and_search(task);
}

Status portfolio_solve(Task *task) {
    /* The early stages only serve to have a fair set soon, so a task that brings one skips them. */
    if (task->weight > 0)
        return can_afford(task, REDUCING_NEEDS) ? solve_on_kernel(task, RULES_ALL, peel_and_search)
                                                : search(task);
    TRY(greedy_extend(task->context, task->graph, GREEDY_BY_DEGREE, &task->random, task->effort, task->set));
    task->weight = graph_set_weight(task->graph, task->set);
    TRY(task_report(task));
    return can_afford(task, REDUCING_NEEDS) ? solve_on_kernel(task, RULES_QUICK, open_up) : search(task);
}
