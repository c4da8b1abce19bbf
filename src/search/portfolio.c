/* The stages come in order of what they gain for their cost, so that a good set is there whenever the run
 * ends. A stage that does not fit in the memory or the effort that is left is skipped. */
#include "search/portfolio.h"

#include "reduce/kernel.h"
#include "reduce/peeling.h"
#include "search/anneal.h"
#include "search/greedy.h"
#include "search/measures.h"
#include "search/search.h"
#include "search/slice.h"

/* Above this extent peeling and the full reductions take long enough to be worth a search before them. */
static const Work LARGE_EXTENT = 1 << 23;

/* In passes over the graph: the least effort in which a stage is begun. */
static const Work REDUCING_NEEDS = 8, PEELING_NEEDS = 32, OPENING_NEEDS = 48;

static const Work QUENCH_PASSES = 2;

size_t portfolio_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    return kernel_bytes(vertices, arcs, weighted, threads) + search_bytes(vertices, arcs, threads) +
           2 * set_bytes(vertices);
}

static bool can_afford(const Task *task, Work passes) {
    return !task_is_done(task) && effort_remaining(task->effort) / passes >= graph_extent(task->graph);
}

static Status search(Task *task) {
    task->weight += graph_complete_set(task->graph, task->set);
    TRY(task_report(task));
    return search_solve(task);
}

static bool suits_peeling(const Task *task) {
    return graph_extent(task->graph) <= LARGE_EXTENT && can_afford(task, PEELING_NEEDS) &&
           solver_fits(task, peeling_bytes);
}

static Status peel_and_search(Task *task) {
    if (suits_peeling(task)) TRY(solve_by_peeling(task));
    return search(task);
}

static Status reduce_and_search(Task *task) {
    if (!can_afford(task, REDUCING_NEEDS) || !solver_fits(task, portfolio_bytes)) return search(task);
    return solve_on_kernel(task, RULES_ALL, peel_and_search);
}

/* Peeling is weak on meshes, where the shortest anneal gains much. */
static Status open_by_peeling(Task *task) {
    TRY(solve_by_peeling(task));
    if (!task_is_done(task) && solver_fits(task, anneal_bytes))
        TRY(solve_within(task, anneal_solve, QUENCH_PASSES * graph_extent(task->graph), NULL));
    return reduce_and_search(task);
}

static Status open_up(Task *task) {
    if (suits_peeling(task)) return open_by_peeling(task);
    TRY(greedy_extend(task->context, task->graph, GREEDY_BY_DEGREE, &task->random, task->effort, task->set));
    task->weight = graph_set_weight(task->graph, task->set);
    TRY(task_report(task));
    if (can_afford(task, OPENING_NEEDS)) TRY(search_briefly(task));
    return reduce_and_search(task);
}

Status portfolio_solve(Task *task) {
    /* Openings only serve to have a fair set soon, so a task that brings one skips them. */
    if (task->weight > 0) return reduce_and_search(task);
    if (suits_peeling(task) || !can_afford(task, REDUCING_NEEDS)) return open_up(task);
    return solve_on_kernel(task, RULES_QUICK, open_up);
}
