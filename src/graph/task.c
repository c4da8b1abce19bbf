#include "graph/task.h"

#include <assert.h>
#include <string.h>

#ifndef NDEBUG
/* The sets of larger graphs are offered too often to check them all, so only those that are saved are. */
enum { MOST_CHECKED_EXTENT = 1 << 14 };

static bool holds_its_weight(const Task *task) {
    const Graph *graph = task->graph;
    if (graph_extent(graph) > MOST_CHECKED_EXTENT && !task->context->monitor->save_due) return true;
    for (Vertex v = 0; v < graph->vertices; v++)
        if (task->set[v])
            FOR_NEIGHBOURS (u, graph, v)
                if (task->set[u]) return false;
    return graph_set_weight(graph, task->set) == task->weight;
}
#endif

Task task_start(Context *context, const Graph *graph, Effort *effort, uint64_t seed, bool *set) {
    return (Task){.context = context,
                  .graph = graph,
                  .effort = effort,
                  .random = random_seeded(seed),
                  .target = NO_TARGET,
                  .set = set,
                  .weight = graph_set_weight(graph, set),
                  .bound = graph_set_weight(graph, NULL)};
}

Status task_report(const Task *task) {
    assert(task->weight <= task->bound);
    assert(holds_its_weight(task));
    return incumbent_offer(&task->embedding, task->set, task->weight, task->bound);
}

Status task_offer(Task *task, const bool *set, Weight weight) {
    if (weight > task->weight) {
        memcpy(task->set, set, task->graph->vertices * sizeof *set);
        task->weight = weight;
    }
    return task_report(task);
}
