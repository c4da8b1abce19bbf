/* A core is the set together with the outsiders of low tightness. It spans few edges, and holds nearly all
 * that a search can gain before the set has moved far. */
#pragma once

#include "stream/task.h"

size_t core_bytes(Vertex vertices, bool weighted);

/* Settles the outsiders that are tighter than `width`; a fraction keeps that share of the next class. With
 * weights, a vertex above the mean may be as much tighter. It stays wider if the task stops. */
Status narrow_to_core(StoredTask *core, double width);

/* Settles the vertices that have no live neighbour, and if so asked, pendants again while that pays. */
Status prune_core(StoredTask *core, bool takes_pendants);
