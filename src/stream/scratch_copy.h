/* Rewrites the live part of a task as a smaller scratch graph, so that later passes are cheap. */
#pragma once

#include "stream/task.h"

/* Moves the task to the copy, which has about `live_arcs`. It stays where it is if the run stops, or if
 * memory or scratch space is short. */
Status move_to_scratch_copy(StoredTask *task, ArcCount live_arcs);

/* The same, if a sample of the lists says that the copy would be much smaller. */
Status move_to_scratch_copy_if_it_pays(StoredTask *task);

typedef enum { HOLD_ALL_OR_NONE, HOLD_WHAT_FITS } Holding;

/* Reads the task's copy, if it has one, into memory. `spare` bytes of the budget stay free. */
Status hold_scratch_copy(StoredTask *task, size_t spare, Holding holding);
