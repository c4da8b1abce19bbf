/* One round of search: a method applied to every patch of a graph, on all threads. The outcome does not
 * depend on which thread gets to which patch. */
#pragma once

#include "search/methods.h"
#include "search/patches.h"

/* Beside the patches, the least with which a round does any good. With more it takes larger patches. */
size_t round_bytes(Vertex vertices, unsigned threads);

/* Spends about `work` on balls of at most `extent`. `open_extent` is that of all unsettled vertices; if they
 * make one ball, every thread searches it. The patches must be open on the task's graph and set. */
Status round_on_balls(Task *task, Patches *patches, const Method *method, Work extent, Work open_extent,
                      Work work);

/* The same with every thread on the core of the given tightness. `fits` tells whether memory allowed it. */
Status round_on_core(Task *task, Patches *patches, const Method *method, Vertex tightness, Work work,
                     bool *fits);
