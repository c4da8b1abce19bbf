/* Turns --memory and --threads, or the machine's limits, into a context's budget and thread count. */
#pragma once

#include "api/options.h"
#include "base/machine.h"

/* The --memory, in whole MiB, that leaves `counted` bytes for allocations beside so many threads. */
uint64_t budget_for(size_t counted, unsigned threads);

/* Sets the context's memory limit and threads for work that needs `least` counted bytes on one thread,
 * those in use included, and stores the cap on RSS in `cap`. Refuses too low a cap and names the least. */
Status budget_apply(Context *context, const Options *options, GroupLimits group, size_t least, uint64_t *cap);
