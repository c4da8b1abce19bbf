/* The readers of graphs that are tables, which declare neither their format nor their vertices. */
#pragma once

#include "reading/reading.h"

/* Unless --from or --columns says otherwise, this reads a table in the shape of a matrix or of adjacency
 * lists as that, and refuses one whose shape leaves the reading open. */
Status read_edge_list(Reading *reading);

Status read_adjacency(Reading *reading);
Status read_matrix(Reading *reading);
Status read_groups(Reading *reading);
Status read_memberships(Reading *reading);
