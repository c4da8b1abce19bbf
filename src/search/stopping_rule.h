/* When a published algorithm may end. Most of them prove nothing themselves, so a bound is sought for them
 * with a small share of their work, and they stop once they meet it. */
#pragma once

#include "graph/task.h"

typedef struct {
    Task *task;
    Work patience;
    Work start, last_gain, next_bound; /* counts of the task's effort */
    Weight weight;
} StoppingRule;

/* The patience is so many passes, but at most some seconds' work unless the graph is large. */
StoppingRule stopping_rule_start(Task *task, double patience_passes);

/* Notes any gain of the task's, and lowers its bound if that is due. Call it after each offer. */
Status stopping_rule_update(StoppingRule *rule);

/* Whether the search has gone without gain for as long as it took to get there, and for its patience. */
bool stopping_rule_has_stalled(const StoppingRule *rule);

/* False once the task is done, its effort has stopped, or a run without a limit has stalled. */
bool stopping_rule_may_go_on(const StoppingRule *rule);
