/* Proven upper bounds on the weight of an independent set. They are much tighter on a kernel. */
#pragma once

#include "graph/task.h"

size_t bound_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* One greedy cover by cliques, in linear time. It holds however early the effort stops. */
Status clique_cover_bound(Context *context, const Graph *graph, Effort *effort, Weight *bound);

/* Lowers task->bound by such a cover, if there is memory for it. */
Status bound_by_cover(Task *task);

/* About 200 bytes a vertex: what tighten_bound needs to go beyond the greedy cover. */
size_t tightening_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* Lowers task->bound by cutting planes, until they stall, the task is done or its effort stops. The first
 * gain comes after about 30 passes over the graph. The set is left alone. */
Status tighten_bound(Task *task);
