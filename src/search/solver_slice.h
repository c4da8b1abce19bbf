/* Running a solver within a task's memory and part of its effort. */
#pragma once

#include "graph/task.h"

static inline bool solver_fits(const Task *task, SolverBytes *bytes) {
    const Graph *graph = task->graph;
    return bytes(graph->vertices, graph_arcs(graph), graph->weights, task->context->threads) <=
           memory_available(task->context);
}

/* If `finished` is not NULL, it tells whether the solver ended before the slice did. */
static inline Status solve_within(Task *task, Solver *solver, Work work, bool *finished) {
    Effort *const whole = task->effort;
    Effort slice = effort_slice(whole, work);
    task->effort = &slice;
    const Status status = solver(task);
    task->effort = whole;
    if (finished) *finished = slice.stop == STOP_NONE;
    effort_absorb(whole, &slice);
    return status;
}

/* Far from overflow, and never mistaken for UNLIMITED_WORK. */
static inline Work work_of_passes(double passes, Work extent) {
    const double work = passes * (double)extent;
    return (Work)MIN(work, 0x1p60);
}
