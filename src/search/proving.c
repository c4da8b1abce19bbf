/* The methods that take the graph's components one by one. */
#include "search/methods.h"

static Suitability proving_suits(const void *state) {
    const GraphSearch *search = state;
    return search->task->effort->work >= search->first_proof ? PROMISING : UNSUITED;
}

static Status prove(void *state, Work work) {
    GraphSearch *search = state;
    const Allowance allowance = {.proving = (double)work / (double)search->ledger.open_extent};
    return ledger_review(search->task, &search->ledger, allowance);
}

const Method PROVING = {
    .name = "proving", .suits = proving_suits, .step = prove, .first_passes = 4, .growth = 2, .proves = true};

/* Components are known to be dense once proving has had a turn. */
static Suitability dense_search_suits(const void *state) {
    const GraphSearch *search = state;
    if (search->ledger.dense_extent == 0) return UNSUITED;
    return search_is_all_dense(search) ? PROMISING : POSSIBLE;
}

static Status search_dense_components(void *state, Work work) {
    GraphSearch *search = state;
    const Allowance allowance = {.dense_search = (double)work / (double)search->ledger.dense_extent};
    return ledger_review(search->task, &search->ledger, allowance);
}

const Method DENSE_SEARCH = {.name = "dense",
                             .suits = dense_search_suits,
                             .step = search_dense_components,
                             .first_passes = 256,
                             .growth = 2,
                             .runs_to_deadline = true};
