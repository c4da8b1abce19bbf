/* The sum over all arcs that identifies a graph's lists; docs/format.md defines it. */
#pragma once

#include "base/types.h"

/* What some of v's neighbours add to the header's fingerprint. */
uint64_t fingerprint_of(Vertex v, const Vertex *neighbours, size_t count);
