/* Streaming exact reductions. Each is one pass, keeps the set independent and no lighter, and settles only
 * vertices that stay covered, so a set that is maximal in the live part is maximal in the graph. */
#pragma once

#include "scan/weights.h"
#include "stream/task.h"

typedef struct {
    const CoarseWeights *weights;
    Vertex most_degree; /* of a vertex that is taken with its twins, or that dominates */
} RuleScope;

typedef Status StreamingRule(StoredTask *task, RuleScope scope);

/* The most that any of them needs. */
size_t streaming_rule_bytes(Vertex vertices, unsigned threads);

/* Takes each vertex that has no live neighbours. With weights in the scope, also each that weighs as much as
 * its live neighbours together: if all weights are 1, a pendant. */
StreamingRule take_pendants;

/* Takes each run of consecutive vertices that have equal lists and weigh as much as the list: a pendant, or
 * the pages of a site that share their links. It decodes few lists, so it is the cheapest pass. What it
 * excludes are mostly hubs, which later passes skip. */
StreamingRule take_twin_runs;

enum { RULE_WINDOW_SPAN = 1 << 15 };

/* Applies two rules again and again among the lists of up to RULE_WINDOW_SPAN consecutive vertices. Twins,
 * which have the same live neighbours, are taken if they weigh as much as those. A vertex u is excluded if a
 * neighbour v is no lighter and has no neighbour that u lacks, which also clears the cliques of isolated
 * vertices. */
StreamingRule reduce_windows;
