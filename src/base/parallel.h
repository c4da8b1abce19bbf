/* Fork and join over numbered jobs. */
#pragma once

#include "base/context.h"

/* `worker` is below context->threads, and 0 is the calling thread. A worker runs one job at a time. */
typedef Status ParallelJob(void *state, size_t job, unsigned worker);

/* Runs jobs 0 to count - 1, started in that order, on up to context->threads threads, the caller's among
 * them. If the system refuses threads, fewer do the work: so a job may wait for an earlier one, never for
 * a later one. After a failure no further job starts, and the first failure is returned.
 * Jobs get small stacks: keep buffers in arenas. */
Status parallel_for(Context *context, size_t count, ParallelJob *job, void *state);
