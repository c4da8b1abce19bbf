/* Reductions run on one thread, so in a timed run the other threads search the unreduced graph meanwhile. */
#pragma once

#include "reduce/kernel.h"

/* Whether the run is timed, and has the threads and the memory. A run under a work limit must repeat exactly,
 * which a race between threads would not. */
bool can_search_while_reducing(const Task *task);

/* As solve_on_kernel, but `meanwhile` improves the task's set until the kernel is there. */
Status solve_on_kernel_overlapped(Task *task, Rules rules, Solver *meanwhile, Solver *inner);
