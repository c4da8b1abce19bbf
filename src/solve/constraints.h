/* Reduces vertices that must be in an independent set or a clique to a set of allowed vertices.
 *
 * Whatever could not share a set with a required vertex is no longer allowed. The required ones then conflict
 * with nothing, so every set that is maximal among the allowed vertices holds them. */
#pragma once

#include "base/bits.h"
#include "store/store.h"

/* `required` must lie within `allowed`. If two of its vertices cannot share a set, they are left in
 * `conflict`; otherwise both of those are NO_VERTEX. Only the required vertices' lists are read. */
Status constraints_narrow(Context *context, const Store *store, bool is_clique, const Bits *required,
                          Bits *allowed, Vertex conflict[2]);
