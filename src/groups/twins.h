/* Graphs with classes of twins, which come from very large groups.
 *
 * The members of a class are adjacent to each other and have the same other neighbours. Only its
 * representative has a list in the store, and no list names the others, which SECTION_TWINS records. Once the
 * representatives are the members that a call cares about, the stored graph without the others answers for
 * the whole. */
#pragma once

#include "base/bits.h"
#include "store/store.h"

/* What makes a member the best representative of its class, from the first field down; then comes the least
 * number. */
typedef struct {
    const Bits *set;      /* that is being checked, or NULL */
    bool is_cover;        /* then its non-members are the chosen ones */
    const Bits *required; /* or NULL */
    Bits *allowed;
    bool weighted;

    /* Two members of one class that are both chosen, or both required; otherwise NO_VERTEX. */
    Vertex chosen_pair[2], required_pair[2];
} TwinElection;

/* What twins_elect needs of the budget. It is enough for any other copy of a graph with implicit edges. */
size_t twins_least_bytes(const StoreHeader *graph);

/* Replaces the store by a copy in scratch if other members must represent their classes, and takes all other
 * members out of `allowed`. */
Status twins_elect(Context *context, Store *store, TwinElection *election);

/* Lets the representatives take the place of their twins in a set. `pair` gets two members of one class that
 * are both chosen, or NO_VERTEX. */
Status twins_fold(Context *context, const Store *store, Bits *set, bool is_cover, Vertex pair[2]);
