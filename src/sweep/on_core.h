/* Runs sweeps where they are cheap: on a scratch copy of a core, which is renewed as the solution moves away.
 */
#pragma once

#include "stream/scratch_copy.h"
#include "sweep/solution.h"

/* Sweeps until about `work` is spent, or the task stops. */
typedef Status CoreSweeps(void *state, SweptSolution *solution, Work work);

/* Calls `sweeps` on one core after another, until `work` is spent, which may be UNLIMITED_WORK. `bytes` is
 * what it needs beside the solution. The task's set becomes the best that was offered. Each core goes on from
 * where the last one ended. */
Status sweep_on_cores(StoredTask *task, Work work, CoreSweeps *sweeps, void *state, size_t bytes,
                      Holding holding);

/* Beside `bytes`. */
size_t sweep_on_cores_bytes(const StoredTask *task);
