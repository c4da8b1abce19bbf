/* The last phase of a sort: each vertex's successors and predecessors become its list in the store. */
#pragma once

#include "sort/lists.h"
#include "store/writer.h"

/* The least `memory` for each thread, given the sum of the sources' `least_reader_bytes`. */
size_t unite_least_bytes(size_t reader_bytes);

/* Drops loops, counts them in the header, and ends the writer's lists. Takes up to `memory`, and shrinks the
 * sources first if that is too little for their readers. `is_symmetric` tells whether they were equal. */
Status unite_lists(Context *context, ListSource *const sources[DIRECTIONS], Vertex vertices, size_t memory,
                   StoreWriter *writer, bool *is_symmetric);
