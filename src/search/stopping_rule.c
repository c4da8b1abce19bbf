#include "search/stopping_rule.h"

#include "bound/bound.h"
#include "search/solver_slice.h"

static const struct {
    Work most_patience;  /* about five seconds */
    double large_passes; /* the patience that a large graph still gets */
    Work first_bound;    /* in passes; a share of them pays for one greedy cover */
    Work bound_divisor;  /* an attempt gets one part in so many of the work so far */
    Work bound_interval; /* each attempt starts from nothing, so the next waits for so many times the work */
} STOPPING = {.most_patience = 1 << 30,
              .large_passes = 512,
              .first_bound = 64,
              .bound_divisor = 16,
              .bound_interval = 8};

StoppingRule stopping_rule_start(Task *task, double patience_passes) {
    const Work now = task->effort->work, pass = graph_extent(task->graph);
    const Work most = MAX(STOPPING.most_patience, work_of_passes(STOPPING.large_passes, pass));
    return (StoppingRule){.task = task,
                          .patience = MIN(work_of_passes(patience_passes, pass), most),
                          .start = now,
                          .last_gain = now,
                          .next_bound = now + STOPPING.first_bound * pass,
                          .weight = task->weight};
}

Status stopping_rule_update(StoppingRule *rule) {
    Task *task = rule->task;
    const Work now = task->effort->work, spent = now - rule->start;
    if (task->weight > rule->weight) rule->last_gain = now;
    rule->weight = task->weight;
    if (now < rule->next_bound || task_is_done(task) || !solver_fits(task, bound_bytes)) return STATUS_OK;
    bool is_final;
    TRY(solve_within(task, tighten_bound, spent / STOPPING.bound_divisor, &is_final));
    rule->next_bound = is_final ? UNLIMITED_WORK : rule->start + STOPPING.bound_interval * spent;
    return task_report(task);
}

bool stopping_rule_has_stalled(const StoppingRule *rule) {
    return rule->task->effort->work - rule->last_gain > MAX(rule->last_gain - rule->start, rule->patience);
}

bool stopping_rule_may_go_on(const StoppingRule *rule) {
    Task *task = rule->task;
    return !task_is_done(task) && effort_check(task->effort) &&
           (effort_is_limited(task->effort) || !stopping_rule_has_stalled(rule));
}
