/* One of several ranges of ids, which a job improves while the rest of a maximal set stays as it is. Only the
 * lists of the range are read, and in the end those of its neighbours. */
#pragma once

#include "stream/task.h"

/* Part `part` of `parts`. It overlaps the next ones, so that the combined set has no seams. */
VertexRange part_range(const Store *store, size_t part, size_t parts);

/* Settles, without proof, all that is outside the range or has a neighbour in the set there. */
Status keep_to_part(StoredTask *task, VertexRange range);

/* Settles the outsiders that no change within the range can have freed. */
Status keep_to_part_and_neighbours(StoredTask *task, VertexRange range);
