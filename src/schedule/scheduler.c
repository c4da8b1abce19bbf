#include "schedule/scheduler.h"

#include <assert.h>
#include <math.h>

static const struct {
    double leader_share;   /* of the work, where each other method has 1 */
    double proving_share;  /* while the set gains: under a tenth, even beside the leader alone */
    double memory;         /* what still counts of a method's former rate after its next turn */
    double first_discount; /* any method gains much from the first set, which says little about it */
    Weight negligible;     /* a gain of one part in so many does not count as a milestone */
} SHARING = {
    .leader_share = 8, .proving_share = 0.8, .memory = 1.0 / 16, .first_discount = 0.02, .negligible = 20000};

static Suitability suitability(const Scheduler *scheduler, const Method *method) {
    const Suitability suits = method->suits(scheduler->search);
    if (suits == UNSUITED || !method->bytes) return suits;
    return method->bytes(scheduler->search) <= memory_available(scheduler->context) ? suits : UNSUITED;
}

static double next_work(const Scheduler *scheduler, size_t row) {
    const double passes = scheduler->progress[row].passes;
    const double work =
        (passes > 0 ? passes : scheduler->methods[row]->first_passes) * (double)*scheduler->pass;
    return fmax(1, fmin(work, scheduler->longest_turn ? (double)scheduler->longest_turn : 0x1p60));
}

static double share_of(const Scheduler *scheduler, size_t row) {
    if (!scheduler->methods[row]->proves) return row == scheduler->leader ? SHARING.leader_share : 1;
    const bool is_gaining = scheduler->work < 2 * scheduler->milestone_work;
    if (is_gaining) return SHARING.proving_share;
    return scheduler->stalled_proving_share > 0 ? scheduler->stalled_proving_share : SHARING.leader_share;
}

/* The best recent gain leads, while its turns gain. Of methods whose last turns did not, the least tried. */
static bool goes_before(const MethodProgress *one, const MethodProgress *other) {
    if (one->is_fruitless != other->is_fruitless) return other->is_fruitless;
    return one->is_fruitless ? one->spent < other->spent : one->rate > other->rate;
}

/* The leader is one of the methods that search and are suited just now. */
static void choose_leader(Scheduler *scheduler, const Suitability *suits) {
    const size_t count = scheduler->method_count;
    size_t leader = scheduler->leader;
    if (suits[leader] == UNSUITED || scheduler->methods[leader]->proves) leader = count;
    for (size_t row = 0; row < count; row++) {
        if (suits[row] == UNSUITED || scheduler->methods[row]->proves) continue;
        if (leader == count || goes_before(&scheduler->progress[row], &scheduler->progress[leader]))
            leader = row;
    }
    if (leader < count) scheduler->leader = leader;
}

/* A promising method that has not run, or else the one that is furthest behind its share after its turn. */
static size_t choose(const Scheduler *scheduler, const Suitability *suits) {
    size_t chosen = scheduler->method_count;
    double least_load = INFINITY;
    for (size_t row = 0; row < scheduler->method_count; row++) {
        const double spent = scheduler->progress[row].spent;
        if (suits[row] == UNSUITED) continue;
        if (suits[row] == PROMISING && spent == 0) return row;
        const double load = (spent + next_work(scheduler, row)) / share_of(scheduler, row);
        if (load >= least_load) continue;
        chosen = row;
        least_load = load;
    }
    return chosen;
}

/* Only a time limit makes this depend on the clock. */
static double work_left(const Scheduler *scheduler, size_t row) {
    const Effort *effort = scheduler->effort;
    const double pace = scheduler->progress[row].pace;
    if (!effort_is_timed(effort) || pace == 0) return (double)effort_remaining(effort);
    return fmax(0, effort->deadline - clock_seconds()) * pace;
}

/* A turn that the limit cuts short is lost, so the last one is stretched or shrunk to what is left. */
static Work fit_to_effort(const Scheduler *scheduler, size_t row) {
    const Method *method = scheduler->methods[row];
    const double wanted = next_work(scheduler, row), left = work_left(scheduler, row);
    if (method->proves) return (Work)fmax(1, fmin(wanted, left / 2));
    if (!method->runs_to_deadline) return (Work)fmax(1, left > 2 * wanted ? wanted : 0.75 * left);
    /* With a target, a set is wanted soon and not at the limit. */
    const bool has_target = scheduler->incumbent && scheduler->incumbent->target != NO_TARGET;
    const bool leads = row == scheduler->leader && scheduler->progress[row].spent > 0 && !has_target;
    if (left > (leads ? 1 + 2 * method->growth : 2) * wanted) return (Work)wanted;
    return effort_is_timed(scheduler->effort) ? UNLIMITED_WORK : (Work)fmax(1, left);
}

/* A turn that takes all that is left waits for the proving methods that have had none. */
static size_t put_proofs_first(const Scheduler *scheduler, const Suitability *suits, size_t chosen) {
    if (!scheduler->methods[chosen]->runs_to_deadline ||
        fit_to_effort(scheduler, chosen) == (Work)next_work(scheduler, chosen))
        return chosen;
    const double total = (double)scheduler->effort->work + work_left(scheduler, chosen);
    for (size_t row = 0; row < scheduler->method_count; row++)
        if (suits[row] != UNSUITED && scheduler->methods[row]->proves &&
            scheduler->progress[row].spent == 0 &&
            next_work(scheduler, row) / SHARING.proving_share < total / SHARING.leader_share)
            return row;
    return chosen;
}

static void note_milestone(Scheduler *scheduler) {
    const Weight weight = *scheduler->weight, gain = weight - scheduler->milestone;
    const double passes =
        (double)(scheduler->work - scheduler->milestone_work) / (double)MAX(*scheduler->pass, 1);
    if (gain <= weight / SHARING.negligible || (double)gain < scheduler->least_rate * passes * (double)weight)
        return;
    scheduler->milestone = weight;
    scheduler->milestone_work = scheduler->work;
}

static void note_turn(Scheduler *scheduler, size_t row, Weight gain, Work work, double seconds) {
    const Method *method = scheduler->methods[row];
    MethodProgress *progress = &scheduler->progress[row];
    const double rate =
        (double)gain / (double)work * (scheduler->searching_turns ? 1 : SHARING.first_discount);
    progress->passes = next_work(scheduler, row) * method->growth / (double)MAX(*scheduler->pass, 1);
    progress->spent += (double)work;
    progress->pace = (double)work / fmax(seconds, 1e-6);
    progress->rate = method->proves ? 0 : progress->rate * SHARING.memory + rate;
    progress->is_fruitless = gain == 0;
    scheduler->searching_turns += !method->proves;
    scheduler->work += work;
    note_milestone(scheduler);
}

Status scheduler_take_turn(Scheduler *scheduler) {
    assert(scheduler->method_count <= METHOD_CAPACITY);
    Suitability suits[METHOD_CAPACITY] = {UNSUITED};
    for (size_t row = 0; row < scheduler->method_count; row++)
        suits[row] = suitability(scheduler, scheduler->methods[row]);
    choose_leader(scheduler, suits);
    size_t row = choose(scheduler, suits);
    scheduler->is_idle = row == scheduler->method_count;
    if (scheduler->is_idle) return STATUS_OK;
    row = put_proofs_first(scheduler, suits, row);
    const Method *method = scheduler->methods[row];
    const Weight weight = *scheduler->weight;
    const Work work = scheduler->effort->work;
    const double start = clock_seconds();
    const Uncredited before = incumbent_begin_method(scheduler->incumbent, scheduler->effort);
    TRY(method->step(scheduler->search, fit_to_effort(scheduler, row)));
    assert(*scheduler->weight >= weight);
    /* A turn that finds nothing to do still counts, or it would be chosen for ever. */
    if (scheduler->effort->work == work) effort_spend(scheduler->effort, MAX(*scheduler->pass, 1));
    incumbent_end_method(scheduler->incumbent, scheduler->effort, method->name, before);
    note_turn(scheduler, row, *scheduler->weight - weight, scheduler->effort->work - work,
              clock_seconds() - start);
    return STATUS_OK;
}

bool scheduler_has_stalled(const Scheduler *scheduler) {
    return scheduler->work > 4 * scheduler->milestone_work + scheduler->patience;
}

bool scheduler_may_go_on(const Scheduler *scheduler) {
    if (scheduler->is_idle || !effort_check(scheduler->effort)) return false;
    return effort_is_limited(scheduler->effort) || !scheduler_has_stalled(scheduler);
}
