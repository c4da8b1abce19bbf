/* The last phase of a sort: each vertex's successors and predecessors become its list in the store. */
#pragma once

#include "sort/runs.h"
#include "store/writer.h"

size_t unite_least_bytes(void);

/* Drops loops, counts them in the header, and ends the writer's lists. Takes up to `memory`, and compacts the
 * sets first if that is too little for all their runs. `is_symmetric` tells whether the sets were equal. */
Status unite_runs(Context *context, RunSet sets[DIRECTIONS], Vertex vertices, size_t memory,
                  StoreWriter *writer, bool *is_symmetric);
