/* Running a solver on part of a task's effort. */
#pragma once

#include "graph/task.h"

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
