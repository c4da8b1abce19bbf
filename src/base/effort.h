/* When to stop. Decisions go by counted work, not by the clock, so that runs repeat exactly. */
#pragma once

#include "base/context.h"

typedef enum {
    STOP_NONE,
    STOP_OPTIMAL,
    STOP_TARGET,
    STOP_TIME_LIMIT,
    STOP_WORK_LIMIT,
    STOP_STALLED,
    STOP_CANCELLED
} StopReason;

#define UNLIMITED_WORK UINT64_MAX

/* Used by one thread at a time; each thread gets a slice. */
typedef struct {
    Monitor *monitor;
    Work work, work_limit;
    double deadline; /* on clock_seconds(); INFINITY for none */
    StopReason stop;
    Work next_check;
    double start;
} Effort;

Effort effort_start(Monitor *monitor, Work work_limit, double deadline);

/* Looks at the limits and the user's requests now. True to go on. */
bool effort_check(Effort *effort);

/* Whether the deadline has passed or the user has asked to stop. Any thread may ask. */
bool effort_is_interrupted(const Effort *effort);

/* Counts work, and checks now and then. True to go on. Cheap enough for inner loops. */
static inline bool effort_spend(Effort *effort, Work work) {
    effort->work += work;
    return effort->work < effort->next_check || effort_check(effort);
}

/* Stops for `reason`, unless already stopped. */
void effort_stop(Effort *effort, StopReason reason);

/* An effort of at most `work` within the parent's limits. Hand it to effort_absorb afterwards. */
Effort effort_slice(const Effort *parent, Work work);

/* Adds the slice's work to the parent. True if the parent may go on. */
bool effort_absorb(Effort *parent, const Effort *slice);

/* Whether a limit will end the run. Without one, a search ends when it has stalled. */
bool effort_is_limited(const Effort *effort);

/* From 0 to 1: how much of its work limit is spent, or else of its time. The effort is limited. */
double effort_share_spent(const Effort *effort);

/* From 0 to 1: how much of the time until its deadline has passed. */
double effort_share_of_time(const Effort *effort);

/* Whether only the clock will end it. */
bool effort_is_timed(const Effort *effort);

/* The work still allowed: exact under a work limit, else estimated from the pace so far and the deadline,
 * else UNLIMITED_WORK. For fitting a schedule to the run. */
Work effort_remaining(const Effort *effort);
