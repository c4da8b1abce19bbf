/* Streaming greedy constructions. Both leave the set maximal in the live part, even after the effort stops.
 */
#pragma once

#include "stream/task.h"

/* Adds free vertices by rising class of degree, or of degree for each unit of weight. */
Status fill_by_degree(StoredTask *task);

/* Adds free vertices as they come. */
Status fill_in_order(StoredTask *task);
