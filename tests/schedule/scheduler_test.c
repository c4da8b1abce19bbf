#include "schedule/scheduler.h"
#include "support/test.h"

#include <math.h>
#include <string.h>

/* A search whose methods gain one for each so much work. */
typedef struct {
    Effort effort;
    Incumbent incumbent;
    Weight weight;
    Work pass, cost_of_gain[3], spent[3];
    Suitability second;
} ModelSearch;

static Status spend(ModelSearch *search, size_t method, Work work) {
    search->spent[method] += work;
    effort_spend(&search->effort, work);
    if (search->cost_of_gain[method]) search->weight += (Weight)(work / search->cost_of_gain[method]);
    const Embedding whole = embedding_of_whole(&search->incumbent);
    return incumbent_offer(&whole, NULL, search->weight, MAX_TOTAL_WEIGHT);
}

static Status first_step(void *search, Work work) {
    return spend(search, 0, work);
}

static Status second_step(void *search, Work work) {
    return spend(search, 1, work);
}

static Status proving_step(void *search, Work work) {
    return spend(search, 2, work);
}

static Suitability promising(const void *search) {
    (void)search;
    return PROMISING;
}

static Suitability possible(const void *search) {
    (void)search;
    return POSSIBLE;
}

static Suitability as_set(const void *search) {
    return ((const ModelSearch *)search)->second;
}

static const Method FIRST = {"first", promising, .step = first_step, .first_passes = 1, .growth = 1.05},
                    SECOND = {"second", as_set, .step = second_step, .first_passes = 1, .growth = 1.05},
                    PROVER = {"prover",          possible,       .step = proving_step,
                              .first_passes = 1, .growth = 1.05, .proves = true};

static void run_model(Context *context, Work limit, ModelSearch *search) {
    static const Method *const METHODS[] = {&FIRST, &SECOND, &PROVER};
    search->effort = effort_start(context->monitor, limit, INFINITY);
    search->incumbent = incumbent_start(context->monitor, MAX_TOTAL_WEIGHT);
    search->pass = 1000;
    Scheduler scheduler = {.methods = METHODS,
                           .method_count = COUNT_OF(METHODS),
                           .search = search,
                           .context = context,
                           .effort = &search->effort,
                           .incumbent = &search->incumbent,
                           .weight = &search->weight,
                           .pass = &search->pass,
                           .patience = 50000};
    while (scheduler_may_go_on(&scheduler)) REQUIRE_OK(scheduler_take_turn(&scheduler));
}

TEST(schedule, the_method_that_gains_most_leads_and_proving_keeps_to_a_tenth) {
    ModelSearch search = {.cost_of_gain = {100, 10}, .second = POSSIBLE};
    run_model(context, 10000000, &search);
    REQUIRE(search.spent[1] > 6 * search.spent[0] && search.spent[0] > 500000);
    REQUIRE(search.spent[2] > 500000 && search.spent[2] <= 1000000);
    Weight gain = 0;
    for (const MethodTotal *total = search.incumbent.methods; total < search.incumbent.methods + 3; total++) {
        REQUIRE_EQUAL(total->work, search.spent[strcmp(total->name, "first") == 0    ? 0
                                                : strcmp(total->name, "second") == 0 ? 1
                                                                                     : 2]);
        gain += total->gain;
    }
    REQUIRE_EQUAL(gain, search.weight);
}

TEST(schedule, methods_that_gain_nothing_share_the_work_evenly) {
    ModelSearch search = {.second = POSSIBLE};
    run_model(context, 10000000, &search);
    REQUIRE(search.spent[0] < 2 * search.spent[1] && search.spent[1] < 2 * search.spent[0]);
}

TEST(schedule, a_search_without_gain_proves_more_and_without_a_limit_ends) {
    ModelSearch search = {.second = UNSUITED};
    run_model(context, UNLIMITED_WORK, &search);
    REQUIRE(search.effort.work > 50000 && search.effort.work < 60000);
    REQUIRE(search.spent[1] == 0 && search.spent[2] > search.spent[0] / 2);
}

static const void *add_tenth(void *state, const void *set, Weight *weight) {
    (void)weight;
    *(int *)state = *(const int *)set + 10;
    return state;
}

static Status keep_set(void *reader, const Incumbent *incumbent, const void *set) {
    (void)incumbent;
    *(int *)reader = set ? *(const int *)set : 0;
    return STATUS_OK;
}

TEST(schedule, offers_carry_offsets_and_only_exact_bounds_and_lift_sets_when_a_save_is_due) {
    int saved = -1, lifted = 0;
    Incumbent incumbent = incumbent_start(context->monitor, 1000);
    incumbent.read = keep_set;
    incumbent.reader = &saved;
    const Embedding whole = embedding_of_whole(&incumbent);
    Embedding kernel = embedding_within(&whole, 100, true), window = embedding_within(&kernel, 20, false);
    kernel.lift = window.lift = add_tenth;
    kernel.state = window.state = &lifted;
    REQUIRE_OK(incumbent_offer(&window, &(int){1}, 5, 6));
    REQUIRE(incumbent.weight == 125 && incumbent.bound == 1000 && saved == 0 && lifted == 0);
    REQUIRE_OK(incumbent_offer(&kernel, &(int){1}, 3, 26));
    REQUIRE(incumbent.weight == 125 && incumbent.bound == 126 && incumbent_verdict(&incumbent) == STOP_NONE);
    context->monitor->save_due = true;
    REQUIRE_OK(incumbent_offer(&window, &(int){1}, 6, 6));
    context->monitor->save_due = false;
    REQUIRE(saved == 21 && incumbent_verdict(&incumbent) == STOP_OPTIMAL);
}
