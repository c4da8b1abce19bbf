#include "search/anneal.h"

#include "search/annealer.h"
#include "search/measures.h"
#include "search/methods.h"

/* Weights allow small losses, which freeze out later. */
static const Cooling UNWEIGHTED = {0.22, 0.1}, WEIGHTED = {0.3, 0.05};

static const Work FIRST_PASSES = 32, LEAST_FIRST_WORK = 1 << 16, GROWTH = 4;

/* Without a limit, the search ends with an anneal that gains less than this part of the weight. */
static const Weight NEGLIGIBLE = 10000;

typedef struct {
    Arena arena;
    Annealer annealer;
    bool *result;
} Furnace;

size_t anneal_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)threads;
    return annealer_bytes(vertices, arcs, weighted) + set_bytes(vertices);
}

/* Close the arena even after a failure. */
static Status furnace_open(Task *task, Furnace *furnace) {
    furnace->arena = arena_open(task->context);
    furnace->result = ARENA_ARRAY(&furnace->arena, bool, task->graph->vertices);
    return annealer_open(&furnace->arena, task->graph, random_next(&task->random), &furnace->annealer);
}

/* Anneals the task's set. The result is merged in if there is room for that, and else taken only if heavier.
 */
static Status anneal_once(Task *task, Furnace *furnace, Work work) {
    const Graph *graph = task->graph;
    annealer_load(&furnace->annealer, task->set, task->effort);
    TRY(annealer_cool(&furnace->annealer, graph->weights ? WEIGHTED : UNWEIGHTED, work, task));
    const Weight weight = annealer_read(&furnace->annealer, furnace->result, task->effort);
    if (merge_bytes(graph->vertices, graph_arcs(graph), graph->weights) <= memory_available(task->context)) {
        Matcher matcher = matcher_open(task->context);
        const Status status = merge_into_task(task, &matcher, furnace->result);
        matcher_close(&matcher);
        TRY(status);
    }
    return task_offer(task, furnace->result, weight);
}

/* Each anneal is longer than the last, and the final one takes nearly all that is left. */
static Status anneal_ever_longer(Task *task, Furnace *furnace) {
    Effort *effort = task->effort;
    Work work = MAX(FIRST_PASSES * graph_extent(task->graph), LEAST_FIRST_WORK);
    while (!task_is_done(task) && effort_check(effort)) {
        const Work remaining = effort_remaining(effort);
        const Weight before = task->weight;
        TRY(anneal_once(task, furnace, remaining / GROWTH < work ? remaining - remaining / 8 : work));
        if (!effort_is_limited(effort) && task->weight - before <= before / NEGLIGIBLE) break;
        work = MIN(work, UNLIMITED_WORK / GROWTH / GROWTH) * GROWTH;
    }
    return STATUS_OK;
}

Status anneal_solve(Task *task) {
    if (graph_arcs(task->graph) && annealer_suits(task->graph)) {
        Furnace furnace;
        Status status = furnace_open(task, &furnace);
        if (status == STATUS_OK) status = anneal_ever_longer(task, &furnace);
        TRY(arena_finish(&furnace.arena, status));
    }
    task->weight += graph_complete_set(task->graph, task->set);
    return task_report(task);
}

static size_t reheat_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    return anneal_bytes(vertices, arcs, weighted, 1) + merge_bytes(vertices, arcs, weighted);
}

static Status reheat(Task *task, Work work) {
    if (!annealer_suits(task->graph)) return STATUS_OK;
    Furnace furnace;
    Status status = furnace_open(task, &furnace);
    if (status == STATUS_OK) status = anneal_once(task, &furnace, work);
    return arena_finish(&furnace.arena, status);
}

const Method REHEAT = {reheat, reheat_bytes};
