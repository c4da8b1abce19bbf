/* A streaming bound: an independent set holds at most one end of each edge of a matching. */
#pragma once

#include "stream/task.h"

/* Lowers the task's bound by one pass of greedy matching. It holds however early the effort stops. */
Status bound_by_matching(StoredTask *task);
