/* Streaming exact reductions. Each is one pass, keeps the set independent and no lighter, and settles only
 * vertices that stay covered, so a set that is maximal in the live part is maximal in the graph. */
#pragma once

#include "scan/weights.h"
#include "stream/task.h"

/* Takes each vertex that has no live neighbours. With `weights`, also each that weighs as much as its live
 * neighbours together: without real weights, a pendant. Needs only the list at hand, and reads none longer
 * than `longest`. */
Status take_pendants(StoredTask *task, const CoarseWeights *weights, Vertex longest);

enum { DOMINATION_SPAN = 1 << 15 };

/* Drops u if a neighbour v, no lighter and with at most `most_degree` live neighbours, has no neighbour that
 * u lacks. This also clears the cliques of isolated vertices. Both lists must be within one window of at most
 * DOMINATION_SPAN consecutive vertices. */
Status drop_dominators(StoredTask *task, const CoarseWeights *weights, Vertex most_degree);
