#include "base/effort.h"

#include <math.h>

static const Work CHECK_INTERVAL = 1 << 16;
static const double ASSUMED_WORK_PER_SECOND = 1e8, LEAST_MEASURED_SECONDS = 0.02;

Effort effort_start(Monitor *monitor, Work work_limit, double deadline) {
    return (Effort){
        .monitor = monitor, .work_limit = work_limit, .deadline = deadline, .start = clock_seconds()};
}

void effort_stop(Effort *effort, StopReason reason) {
    if (effort->stop == STOP_NONE) effort->stop = reason;
    effort->next_check = 0;
}

bool effort_check(Effort *effort) {
    if (effort->stop != STOP_NONE) return false;
    effort->next_check = MIN(effort->work + CHECK_INTERVAL, effort->work_limit);
    if (!monitor_poll(effort->monitor)) effort_stop(effort, STOP_CANCELLED);
    if (effort->work >= effort->work_limit) effort_stop(effort, STOP_WORK_LIMIT);
    if (isfinite(effort->deadline) && clock_seconds() >= effort->deadline)
        effort_stop(effort, STOP_TIME_LIMIT);
    return effort->stop == STOP_NONE;
}

bool effort_is_interrupted(const Effort *effort) {
    return !monitor_poll(effort->monitor) || clock_seconds() >= effort->deadline;
}

static Work work_left(const Effort *effort) {
    if (effort->work_limit == UNLIMITED_WORK) return UNLIMITED_WORK;
    return effort->work_limit - MIN(effort->work, effort->work_limit);
}

Effort effort_slice(const Effort *parent, Work work) {
    Effort slice = effort_start(parent->monitor, MIN(work, work_left(parent)), parent->deadline);
    slice.stop = parent->stop;
    return slice;
}

bool effort_absorb(Effort *parent, const Effort *slice) {
    parent->work += slice->work;
    return effort_check(parent);
}

bool effort_is_limited(const Effort *effort) {
    return effort->work_limit != UNLIMITED_WORK || isfinite(effort->deadline);
}

double effort_share_of_time(const Effort *effort) {
    return fmin(1, (clock_seconds() - effort->start) / fmax(effort->deadline - effort->start, 1e-9));
}

double effort_share_spent(const Effort *effort) {
    if (effort_is_timed(effort)) return effort_share_of_time(effort);
    return fmin(1, (double)effort->work / fmax((double)effort->work_limit, 1));
}

bool effort_is_timed(const Effort *effort) {
    return effort->work_limit == UNLIMITED_WORK && isfinite(effort->deadline);
}

Work effort_remaining(const Effort *effort) {
    if (!effort_is_timed(effort)) return work_left(effort);
    const double now = clock_seconds(), elapsed = now - effort->start;
    const double pace =
        elapsed < LEAST_MEASURED_SECONDS ? ASSUMED_WORK_PER_SECOND : (double)effort->work / elapsed;
    return (Work)fmin(fmax(0, effort->deadline - now) * pace, 0x1p62);
}
