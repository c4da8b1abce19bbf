#include "graph/task.h"

#include <string.h>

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
    return incumbent_offer(&task->embedding, task->set, task->weight, task->bound);
}

Status task_offer(Task *task, const bool *set, Weight weight) {
    if (weight > task->weight) {
        memcpy(task->set, set, task->graph->vertices * sizeof *set);
        task->weight = weight;
    }
    return task_report(task);
}
