#include "papers/ares.h"

#include "base/parameters.h"
#include "papers/remainder.h"
#include "reduce/kernel.h"
#include "search/arw.h"
#include "search/greedy.h"
#include "search/stopping_rule.h"

#include <string.h>

/* An unlimited run lasts for several periods after its last gain. */
static const double PATIENCE_PASSES = 4096;

typedef struct {
    Task *task;
    const Parameters *parameters;
    bool *fixed;
    Remainder remainder; /* its set is the intersection of this round's samples */
    Arw *arw;
    StoppingRule stopping;
} Ares;

size_t ares_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    const size_t searching = MAX(greedy_bytes(vertices), arw_bytes(vertices, arcs, weighted, threads));
    return kernel_bytes(vertices, arcs, weighted, threads) + remainder_bytes(vertices, arcs) +
           vertices * sizeof(bool) + searching;
}

static bool may_go_on(const Ares *ares) {
    return stopping_rule_may_go_on(&ares->stopping);
}

static Status offer(Ares *ares) {
    TRY(remainder_offer(&ares->remainder, arw_set(ares->arw), arw_weight(ares->arw)));
    return stopping_rule_update(&ares->stopping);
}

static Status take_sample(Ares *ares, uint64_t iterations) {
    const Vertex vertices = ares->remainder.graph.vertices;
    while (iterations > 0 && may_go_on(ares)) {
        iterations -= arw_advance(ares->arw, iterations, UNLIMITED_WORK, ares->task->effort);
        TRY(offer(ares));
    }
    const bool *sample = arw_set(ares->arw);
    for (Vertex v = 0; v < vertices; v++) ares->remainder.set[v] &= sample[v];
    effort_spend(ares->task->effort, vertices / 8);
    return STATUS_OK;
}

/* Recurrent evaluation: each period without a gain makes a restart likelier. */
static Status search_until_restart(Ares *ares) {
    const Parameters *parameters = ares->parameters;
    const uint32_t samples = MIN(parameters->ares_samples, parameters->ares_period);
    for (double probability = 0; may_go_on(ares);) {
        const Weight before = arw_weight(ares->arw);
        for (uint32_t i = 0; i < samples && may_go_on(ares); i++)
            TRY(take_sample(ares, parameters->ares_period / samples));
        if (arw_weight(ares->arw) > before)
            probability = 0;
        else if (random_unit(&ares->task->random) < probability)
            break;
        else
            probability += parameters->ares_alpha;
    }
    return STATUS_OK;
}

static Status run_round(Ares *ares, bool is_first) {
    Task *task = ares->task;
    Remainder *remainder = &ares->remainder;
    TRY(remainder_open(task, ares->fixed, remainder));
    if (is_first) remainder_inherit(remainder);
    TRY(greedy_extend(task->context, &remainder->graph, GREEDY_LEAST_DEGREE, &task->random, task->effort,
                      remainder->set));
    TRY(arw_open(task->context, &remainder->graph, random_next(&task->random), &ares->arw));
    arw_load(ares->arw, remainder->set);
    TRY(offer(ares));
    if (graph_arcs(&remainder->graph)) TRY(search_until_restart(ares));

    /* Sampling-driven inference: what every sample held is fixed, for the next round only. */
    memset(ares->fixed, 0, task->graph->vertices * sizeof *ares->fixed);
    for (Vertex v = 0; v < remainder->graph.vertices; v++)
        ares->fixed[remainder->members[v]] = remainder->set[v];
    return STATUS_OK;
}

static Status solve_kernel(Task *task) {
    Arena arena = arena_open(task->context);
    Ares ares = {.task = task,
                 .parameters = parameters_or_default(task->parameters),
                 .fixed = ARENA_ARRAY(&arena, bool, task->graph->vertices),
                 .stopping = stopping_rule_start(task, PATIENCE_PASSES)};
    Status status = arena.status;
    for (bool is_first = true; status == STATUS_OK && may_go_on(&ares); is_first = false) {
        status = run_round(&ares, is_first);
        arw_close(ares.arw);
        ares.arw = NULL;
        remainder_close(&ares.remainder);
    }
    task->weight += graph_complete_set(task->graph, task->set);
    TRY(arena_finish(&arena, status));
    return task_report(task);
}

Status ares_solve(Task *task) {
    return solve_on_kernel(task, RULES_ALL | RULES_EXHAUSTIVE, solve_kernel);
}
