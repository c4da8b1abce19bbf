/* Fresh random sets fall on either side of each biclique, which no sequence of small moves would cross. */
#include "search/arw.h"
#include "search/greedy.h"
#include "search/region_search.h"

#include <math.h>
#include <string.h>

/* With less, a random set would not get far enough to have anything to offer. */
static const Work LEAST_PASSES = 12;

static size_t restarts_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    return arw_bytes(vertices, arcs, weighted, 1) + greedy_bytes(vertices) +
           merge_bytes(vertices, arcs, weighted);
}

static Status run_and_merge(Task *task, Arw *arw, Matcher *matcher, const bool *start, Work work) {
    Effort slice = effort_slice(task->effort, work);
    arw_load(arw, start);
    arw_iterate(arw, UINT64_MAX, &slice);
    effort_absorb(task->effort, &slice);
    return merge_into_task(task, matcher, arw_set(arw));
}

static Status restart_often(Task *task, Arw *arw, Matcher *matcher, bool *start, Work work) {
    const Graph *graph = task->graph;
    const Work end = task->effort->work + work;
    if (work < LEAST_PASSES * graph_extent(graph)) return run_and_merge(task, arw, matcher, task->set, work);
    /* More work goes equally into longer runs and into more of them. */
    const Work each = (Work)sqrt((double)work * (double)graph_extent(graph));
    do {
        memset(start, 0, graph->vertices * sizeof *start);
        TRY(greedy_extend(task->context, graph, GREEDY_RANDOM, &task->random, task->effort, start));
        TRY(run_and_merge(task, arw, matcher, start, each));
        TRY(run_and_merge(task, arw, matcher, task->set, each / 2));
    } while (task->effort->work + 2 * each < end && effort_check(task->effort));
    return STATUS_OK;
}

static Status restart(Task *task, Work work) {
    Arena arena = arena_open(task->context);
    bool *start = ARENA_ARRAY(&arena, bool, task->graph->vertices);
    TRY(arena.status);
    Matcher matcher = matcher_open(task->context);
    Arw *arw;
    Status status = arw_open(task->context, task->graph, random_next(&task->random), &arw);
    if (status == STATUS_OK) status = restart_often(task, arw, &matcher, start, work);
    arw_close(arw);
    matcher_close(&matcher);
    return arena_finish(&arena, status);
}

static Suitability suits(const void *state) {
    const GraphSearch *search = state;
    if (search_is_all_dense(search)) return UNSUITED;
    return search_favours_restarts(search) ? PROMISING : POSSIBLE;
}

static Status take_turn(void *search, Work work) {
    return search_balls(search, &(RegionSolver){restart, restarts_bytes}, work);
}

const Method ARW_RESTARTS = {.name = "arw-restarts",
                             .suits = suits,
                             .step = take_turn,
                             .first_passes = FIRST_TURN_PASSES,
                             .growth = 2};
