/* Lets a search that sees only lists answer for a graph with implicit groups.
 *
 * Only a shortlist of each group's heaviest members is searched, and those get their edges. The others are
 * set aside. That loses nothing if a member that is at least as heavy has no neighbours outside the group,
 * since it dominates them. Otherwise the bound grows by the weight of one of them, and the set is completed
 * from them afterwards. */
#pragma once

#include "base/bits.h"
#include "store/store.h"

enum { SHORTLIST_LENGTH = 128 };

/* Zeroed, it has set nothing aside. */
typedef struct {
    Bits *aside;
    Weight slack; /* the most that those can add to the optimum */
    bool weighted;
} Shortlist;

/* What shortlist_choose needs of the budget, beside the open store. */
size_t shortlist_least_bytes(const StoreHeader *graph);

/* Takes the members that it sets aside out of `allowed`. If the rest need edges, opens a copy of the store
 * that has them in `joined`, and otherwise leaves that alone. */
Status shortlist_choose(Arena *arena, const Store *store, bool weighted, Bits *allowed, Shortlist *shortlist,
                        Store *joined);

/* Unchooses the members that were set aside. */
void shortlist_narrow(const Shortlist *shortlist, Vertex vertices, bool is_cover, Bits *set);

typedef struct {
    Vertex size;
    Weight weight;
} ShortlistGain;

/* Makes an independent set that is maximal without the members set aside maximal with them. */
Status shortlist_complete(Context *context, const Store *store, const Shortlist *shortlist, Bits *set,
                          ShortlistGain *gain);
