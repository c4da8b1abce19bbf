/* One in-memory problem and its best answer so far. Every algorithm is a Solver, whether its graph is a
 * whole input, a kernel, a component, or a window of a graph on disk. */
#pragma once

#include "base/effort.h"
#include "base/random.h"
#include "graph/graph.h"
#include "schedule/incumbent.h"

typedef struct {
    Context *context; /* its memory and threads are the task's to use */
    const Graph *graph;
    Effort *effort;
    Random random;
    const struct Parameters *parameters;
    Weight target;
    Embedding embedding; /* through which it offers its set */

    bool *set;     /* independent at all times; may start empty */
    Weight weight; /* of `set`; never falls */
    Weight bound;  /* proven for `graph`; never rises */
} Task;

/* Improves task->set until the task is done, its effort stops, or, with an unlimited effort, it stalls.
 * The set is maximal afterwards however little effort there was. Stopping is not a failure.
 * The result depends only on the task, its budget and its threads, unless a deadline or the user ends it. */
typedef Status Solver(Task *task);

/* The least budget, beside the graph and the set, in which a solver works. Rises with each argument. */
typedef size_t SolverBytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* A task on `set` with no target, embedding or parameters, and the trivial bound. */
Task task_start(Context *context, const Graph *graph, Effort *effort, uint64_t seed, bool *set);

/* Whether the target or the bound is met. */
static inline bool task_is_done(const Task *task) {
    return task->weight >= task->target || task->weight >= task->bound;
}

/* Offers the set. Call it on the solver's own thread after gains, and about twice a second without. */
Status task_report(const Task *task);

/* Takes `set` if it is heavier than the best, and reports either way. */
Status task_offer(Task *task, const bool *set, Weight weight);
