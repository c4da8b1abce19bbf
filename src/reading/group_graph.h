/* Builds the graph in which each group is a clique, without expanding large groups blindly.
 *
 * Members of a large group that belong to exactly the same groups are twins: any of them can stand for
 * another. If the large groups would make too many edges, only the first of each class of twins gets its
 * edges, and the others are recorded in SECTION_TWINS. */
#pragma once

#include "reading/numbering.h"

enum {
    SMALL_GROUP = 64,      /* one up to this size is always expanded */
    PLAIN_PAIRS = 1 << 24, /* so many pairs in larger groups are expanded too */
    MAX_GROUP = 20000      /* members of one group, apart from twins */
};

#define MAX_GROUP_PAIRS ((uint64_t)2000000000)

/* Writes the lists and the labels of a resolved numbering. `memberships` has a group's key and name, with a
 * vertex as the order; it is used up. A message puts `called` before a group's name, or its key if it has
 * none. */
Status group_graph_write(LabelNumbering *numbering, Records *memberships, const char *called);
