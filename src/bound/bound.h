/* Proven upper bounds on the weight of an independent set. They are much tighter on a kernel. */
#pragma once

#include "graph/task.h"

size_t bound_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* One greedy cover by cliques, in linear time. It holds however early the effort stops. */
Status clique_cover_bound(Context *context, const Graph *graph, Effort *effort, Weight *bound);

/* Lowers task->bound by better and better covers, until they stall, the task is done or its effort stops.
 * Give it a slice of the effort. The set is left alone. It uses about 140 bytes a vertex if they are there,
 * and otherwise stops after the greedy cover. */
Status tighten_bound(Task *task);
