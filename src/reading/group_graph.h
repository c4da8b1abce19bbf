/* Builds the graph in which each group is a clique, without expanding large groups blindly.
 *
 * Members of a large group that belong to exactly the same groups are twins: any of them can stand for
 * another. If the large groups would make too many edges, only the first of each class of twins gets its
 * edges, and the others are recorded in SECTION_TWINS. A group that is too large even so stays implicit: its
 * members are recorded in SECTION_GROUPS, and get no edges among themselves. */
#pragma once

#include "reading/numbering.h"
#include "store/section.h"

enum {
    SMALL_GROUP = 64,      /* one up to this size is always expanded */
    PLAIN_PAIRS = 1 << 24, /* so many pairs in larger groups are expanded too */

    /* In members apart from twins. The lower one holds for a graph that has twins, and so cannot be exported
     * anyway, as long as the groups above it have few members in all. */
    MAX_EXPANDED_GROUP = 20000,
    MAX_CHEAP_GROUP = 4096,

    MAX_SHARED_MEMBERS = 1 << 18 /* in several implicit groups; counting their edges takes quadratic time */
};

#define MAX_GROUP_PAIRS ((uint64_t)2000000000)

/* Writes the lists and the labels of a resolved numbering. `memberships` has a group's key and name, with a
 * vertex as the order; it is used up. A message puts `called` before a group's name, or its key if it has
 * none. */
Status group_graph_write(LabelNumbering *numbering, Records *memberships, const char *called);
