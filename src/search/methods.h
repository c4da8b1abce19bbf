/* The searches that the portfolio chooses among. Each makes new sets and merges them into the task's, which
 * keeps whatever is better about them, however poor they are as a whole. */
#pragma once

#include "graph/matching.h"
#include "graph/task.h"

typedef struct {
    /* Spends about `work` on one thread. The task's set does not get lighter, but need not stay maximal. */
    Status (*improve)(Task *task, Work work);
    size_t (*bytes)(Vertex vertices, ArcCount arcs, bool weighted);
} Method;

/* Without weights: 64 sets are annealed, merged in pairs and annealed again, for several generations.
 * They start from nothing, or as copies of the task's set. */
extern const Method BREED_AFRESH, BREED_COPIES;

/* One slow anneal from the task's set. */
extern const Method REHEAT;

/* Short ARW runs from random sets, with ARW on the task's set in between. */
extern const Method ARW_RESTARTS;

/* Ties go to the newcomer, so that the task's set drifts along its plateau. */
static inline Status merge_into_task(Task *task, Matcher *matcher, const bool *other) {
    Weight gain = 0;
    const Status status = merge_sets(matcher, task->graph, task->set, other, TIES_ADOPT, task->effort, &gain);
    task->weight += gain;
    return status;
}
