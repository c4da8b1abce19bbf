/* ARW's descent on a stored graph: (1,2)-swaps, many at a time, down to a local optimum.
 *
 * A member's list gives its neighbours of tightness 1. Where there are two or more, their lists are fetched
 * in one sorted batch, and the first that has a partner not adjacent to it enters. With weights, the two must
 * outweigh the member, and a vertex also enters if it outweighs all its neighbours in the solution. */
#pragma once

#include "sweep/solution.h"

/* The least, beside the solution and its `changed`. With more, each batch holds more swaps. */
size_t descent_bytes(void);

/* Looks only near the vertices of solution->changed, and empties it. The solution ends settled. The descent
 * goes on past a work limit, but not past the deadline or a request to stop. */
Status descend(SweptSolution *solution);

/* Marks every live vertex at which a swap could start. */
void descent_mark_all(SweptSolution *solution);
