#include "search/annealing_method.h"

#include "search/annealer.h"
#include "search/region_search.h"

static const struct {
    Cooling unweighted, weighted; /* weights allow small losses, which freeze out later */
    Vertex core_tightness;        /* a vertex of a higher tightness hardly ever gets a chance to enter */
    Work first_passes, least_work, growth; /* of anneal_solve's anneals */
    Weight negligible; /* without a limit, it ends with an anneal that gains less than one part in so many */
} ANNEAL = {.unweighted = {0.22, 0.1},
            .weighted = {0.3, 0.05},
            .core_tightness = 4,
            .first_passes = 32,
            .least_work = 1 << 16,
            .growth = 4,
            .negligible = 10000};

typedef struct {
    Arena arena;
    Annealer annealer;
    bool *result;
} AnnealingRun;

size_t anneal_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)threads;
    return annealer_bytes(vertices, arcs, weighted) + set_bytes(vertices);
}

/* Close the arena even after a failure. */
static Status annealing_open(Task *task, AnnealingRun *run) {
    run->arena = arena_open(task->context);
    run->result = ARENA_ARRAY(&run->arena, bool, task->graph->vertices);
    return annealer_open(&run->arena, task->graph, random_next(&task->random), &run->annealer);
}

/* Anneals the task's set. The result is merged in if there is room for that, and else taken only if heavier.
 */
static Status anneal_once(Task *task, AnnealingRun *run, Work work) {
    const Graph *graph = task->graph;
    annealer_load(&run->annealer, task->set, task->effort);
    TRY(annealer_cool(&run->annealer, graph->weights ? ANNEAL.weighted : ANNEAL.unweighted, work, task));
    const Weight weight = annealer_read(&run->annealer, run->result, task->effort);
    if (merge_bytes(graph->vertices, graph_arcs(graph), graph->weights) <= memory_available(task->context)) {
        Matcher matcher = matcher_open(task->context);
        const Status status = merge_into_task(task, &matcher, run->result);
        matcher_close(&matcher);
        TRY(status);
    }
    return task_offer(task, run->result, weight);
}

/* Each anneal is longer than the last, and the final one takes nearly all that is left. */
static Status anneal_ever_longer(Task *task, AnnealingRun *run) {
    Effort *effort = task->effort;
    Work work = MAX(ANNEAL.first_passes * graph_extent(task->graph), ANNEAL.least_work);
    while (!task_is_done(task) && effort_check(effort)) {
        const Work remaining = effort_remaining(effort);
        const Weight before = task->weight;
        TRY(anneal_once(task, run, remaining / ANNEAL.growth < work ? remaining - remaining / 8 : work));
        if (!effort_is_limited(effort) && task->weight - before <= before / ANNEAL.negligible) break;
        work = MIN(work, (Work)1 << 56) * ANNEAL.growth;
    }
    return STATUS_OK;
}

Status anneal_solve(Task *task) {
    if (graph_arcs(task->graph) && annealer_suits(task->graph)) {
        AnnealingRun run;
        Status status = annealing_open(task, &run);
        if (status == STATUS_OK) status = anneal_ever_longer(task, &run);
        TRY(arena_finish(&run.arena, status));
    }
    task->weight += graph_complete_set(task->graph, task->set);
    return task_report(task);
}

static size_t reheat_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    return anneal_bytes(vertices, arcs, weighted, 1) + merge_bytes(vertices, arcs, weighted);
}

static Status reheat(Task *task, Work work) {
    if (!annealer_suits(task->graph)) return STATUS_OK;
    AnnealingRun run;
    Status status = annealing_open(task, &run);
    if (status == STATUS_OK) status = anneal_once(task, &run, work);
    return arena_finish(&run.arena, status);
}

/* With weights it leads on cores, but gains too little on balls. */
static Suitability suits(const void *state) {
    const GraphSearch *search = state;
    if (search_is_all_dense(search)) return UNSUITED;
    if (!search->task->graph->weights) return POSSIBLE;
    return search_takes_cores(search) ? PROMISING : UNSUITED;
}

static Status take_turn(void *search, Work work) {
    const RegionSolver solver = {reheat, reheat_bytes};
    return search_takes_cores(search) ? search_core(search, &solver, ANNEAL.core_tightness, work)
                                      : search_balls(search, &solver, work);
}

const Method ANNEALING = {
    .name = "annealing", .suits = suits, .step = take_turn, .first_passes = FIRST_TURN_PASSES, .growth = 2};
