/* Which member of an independent set stands for each vertex. A member stands for itself. For any other
 * vertex it is the heaviest neighbour in the set, and of those the first.
 *
 * The graph is read once. Members' labels and exact weights are joined by sorting. */
#pragma once

#include "base/bits.h"
#include "base/output.h"
#include "store/store.h"

/* What either call needs of the budget, beside the set and the output. */
size_t assignment_least_bytes(Vertex vertices, bool weighted);

/* Writes a row for each vertex: its label, a tab, and the member's label if there is one. */
Status assignment_write(Context *context, const Store *store, const Bits *set, bool weighted, Output *output);

/* Fills in the member for each vertex, or NO_VERTEX. */
Status assignment_fill(Context *context, const Store *store, const Bits *set, bool weighted, Vertex *members);
