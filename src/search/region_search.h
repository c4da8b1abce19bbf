/* One turn of a method that works on regions: it is applied to each of them, on all threads. The outcome does
 * not depend on which thread gets to which region. */
#pragma once

#include "graph/matching.h"
#include "search/methods.h"

/* Makes new sets of a region and merges them into the region's own, which keeps whatever is better about
 * them, however poor they are as a whole. */
typedef struct {
    /* Spends about `work` on one thread. The task's set does not get lighter, but need not stay maximal. */
    Status (*improve)(Task *task, Work work);
    size_t (*bytes)(Vertex vertices, ArcCount arcs, bool weighted);
} RegionSolver;

enum {
    FIRST_TURN_PASSES = 16, /* a shorter turn would go mostly into choosing and copying its regions */
    LARGEST_BALL = 1 << 22  /* in extent; a larger ball would lose less at its rim, but leave the cache */
};

/* Beside the regions, the least with which a turn does any good. With more it takes larger regions. */
size_t region_search_bytes(Vertex vertices, unsigned threads);

/* Spends about `work` on balls that cover all that is open. If one ball does, every thread searches it. */
Status search_balls(GraphSearch *search, const RegionSolver *solver, Work work);

/* The same with every thread on a core, of the given tightness in a short turn and wider in a long one. If
 * that does not fit in memory, the whole graph is annealed instead. */
Status search_core(GraphSearch *search, const RegionSolver *solver, Vertex tightness, Work work);

/* Ties go to the newcomer, so that the task's set drifts along its plateau. */
static inline Status merge_into_task(Task *task, Matcher *matcher, const bool *other) {
    Weight gain = 0;
    const Status status = merge_sets(matcher, task->graph, task->set, other, TIES_ADOPT, task->effort, &gain);
    task->weight += gain;
    return status;
}
