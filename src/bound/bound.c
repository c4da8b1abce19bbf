#include "bound/bound.h"

#include "bound/cover.h"
#include "bound/relaxation.h"

size_t bound_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)arcs, (void)weighted, (void)threads;
    return greedy_cover_bytes(vertices);
}

size_t tightening_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)arcs, (void)weighted, (void)threads;
    return components_bytes(vertices) + vertices * sizeof(Weight) + relaxation_bytes(vertices) + 8 * KIB;
}

Status clique_cover_bound(Context *context, const Graph *graph, Effort *effort, Weight *bound) {
    return cover_greedily(context, graph, effort, NULL, bound);
}

Status bound_by_cover(Task *task) {
    if (task->weight >= task->bound ||
        greedy_cover_bytes(task->graph->vertices) > memory_available(task->context))
        return STATUS_OK;
    Weight bound;
    TRY(clique_cover_bound(task->context, task->graph, task->effort, &bound));
    task->bound = MIN(task->bound, bound);
    return task_report(task);
}

static Status relax(Task *task, Components *components, Relaxation *relaxation) {
    TRY(components_find(task->context, task->graph, components));
    Weight *bounds = ARENA_ARRAY(&components->arena, Weight, components->count);
    TRY(components->arena.status);
    for (Vertex c = 0; c < components->count; c++) bounds[c] = MAX_TOTAL_WEIGHT;
    effort_spend(task->effort, graph_arcs(task->graph) / 2);
    TRY(relaxation_open(task->context, task->graph, components, bounds, NULL, ROWS_ALL, task->effort,
                        relaxation));
    while (!task_is_done(task) && !relaxation_has_stalled(relaxation) && effort_check(task->effort)) {
        TRY(relaxation_advance(relaxation, task->effort));
        Weight total = 0;
        for (Vertex c = 0; c < components->count; c++) total = MIN(total + bounds[c], MAX_TOTAL_WEIGHT);
        task->bound = MIN(task->bound, total);
        TRY(task_report(task));
    }
    return STATUS_OK;
}

Status tighten_bound(Task *task) {
    const Graph *graph = task->graph;
    TRY(bound_by_cover(task));
    if (task_is_done(task) || !effort_check(task->effort) ||
        tightening_bytes(graph->vertices, graph_arcs(graph), graph->weights, 1) >
            memory_available(task->context))
        return STATUS_OK;
    Components components = {0};
    Relaxation relaxation = {0};
    const Status status = relax(task, &components, &relaxation);
    relaxation_close(&relaxation);
    components_release(&components);
    return status;
}
