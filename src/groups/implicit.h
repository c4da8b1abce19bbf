/* Implicit groups: cliques that are too large to list. SECTION_GROUPS names their members, and no list joins
 * two members of one. */
#pragma once

#include "base/bits.h"
#include "store/section.h"

static inline unsigned first_group(GroupMask groups) {
    return (unsigned)__builtin_ctzll(groups);
}

static inline bool has_several_groups(GroupMask groups) {
    return groups & (groups - 1);
}

/* What an independent set has chosen from the implicit groups. */
typedef struct {
    GroupMask taken;
    Vertex members[MAX_IMPLICIT_GROUPS]; /* for each group that is taken */
    Vertex pair[2];                      /* two chosen members of one group, or NO_VERTEX */
} GroupChoices;

/* With `is_cover`, the vertices outside the set are the chosen ones. */
Status implicit_find_chosen(Context *context, const Store *store, const Bits *set, bool is_cover,
                            GroupChoices *choices);

/* The same, and takes out of `allowed` every other member of the groups that are taken. */
Status implicit_forbid_rivals(Context *context, const Store *store, const Bits *set, bool is_cover,
                              Bits *allowed, GroupChoices *choices);
