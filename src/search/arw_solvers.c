/* Plain ARW, OnlineMIS and KerMIS: one search, under different cuts and reductions. */
#include "search/arw.h"

#include "base/parameters.h"
#include "reduce/kernel.h"
#include "search/cutting.h"
#include "search/greedy.h"
#include "search/online_rules.h"
#include "search/stopping_rule.h"

#include <math.h>
#include <string.h>

typedef struct {
    double cut_percent; /* unless the user gives one */
    Status (*cut)(Context *context, const Graph *graph, Vertex count, Random *random, bool *cut);
    bool fixes_isolated;
} ArwVariant;

static const ArwVariant PLAIN = {0, cut_highest, false};
static const ArwVariant ONLINE = {1, cut_highest, true};
static const ArwVariant KERMIS = {1, cut_relative, false};

static const struct {
    double patience;    /* in passes; about 32 iterations for each vertex of a sparse graph */
    Work cut_share;     /* a limited run keeps the cut for so many times the work that follows without */
    Work reconsidering; /* in passes; enough for one descent from a good set */
} ARW = {.patience = 1024, .cut_share = 9, .reconsidering = 4};

size_t online_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    return arw_bytes(vertices, arcs, weighted, threads) + online_rules_bytes(vertices);
}

size_t kermis_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    return kernel_bytes(vertices, arcs, weighted, threads) + arw_bytes(vertices, arcs, weighted, threads);
}

/* Leaves `*cut` NULL if there is nothing to mark. A cut vertex may start in the set, but never enters it. */
static Status choose_cut(Task *task, const ArwVariant *variant, Arena *arena, bool **cut) {
    const Graph *graph = task->graph;
    const Parameters *parameters = parameters_or_default(task->parameters);
    const double own_percent = parameters->cut_degree ? 0 : variant->cut_percent;
    const double percent = parameters->cut_percent < 0 ? own_percent : parameters->cut_percent;
    const Vertex count = (Vertex)(graph->vertices * percent / 100);
    if (!count && !parameters->cut_degree && !variant->fixes_isolated) return STATUS_OK;
    *cut = ARENA_ARRAY(arena, bool, graph->vertices);
    TRY(arena->status);
    if (parameters->cut_degree) cut_above_degree(graph, parameters->cut_degree, *cut);
    return count ? variant->cut(task->context, graph, count, &task->random, *cut) : STATUS_OK;
}

static Status iterate_until_done(Task *task, Arw *arw, bool has_cut) {
    StoppingRule rule = stopping_rule_start(task, ARW.patience);
    arw_descend(arw, task->effort);
    for (;;) {
        TRY(task_offer(task, arw_set(arw), arw_weight(arw)));
        TRY(stopping_rule_update(&rule));
        if (!stopping_rule_may_go_on(&rule) || !graph_arcs(task->graph)) return STATUS_OK;
        if (has_cut && effort_remaining(task->effort) < (task->effort->work - rule.start) / ARW.cut_share)
            return STATUS_OK;
        arw_advance(arw, UINT64_MAX, UNLIMITED_WORK, task->effort);
    }
}

/* Gives the barred vertices their chance. The effort may be spent by now, so the first descent has its own.
 */
static Status reconsider(Task *task, Arw *arw) {
    const Graph *graph = task->graph;
    Effort last = effort_start(task->effort->monitor, ARW.reconsidering * graph_arcs(graph), INFINITY);
    arw_load(arw, task->set);
    arw_descend(arw, &last);
    task->effort->work += last.work;
    memcpy(task->set, arw_set(arw), graph->vertices * sizeof *task->set);
    task->weight = arw_weight(arw);
    return effort_is_limited(task->effort) ? iterate_until_done(task, arw, false) : task_report(task);
}

static Status search(Task *task, const ArwVariant *variant, Arena *arena, Arw **arw) {
    const Graph *graph = task->graph;
    bool *removed = NULL;
    OnlineRules rules = {0};
    TRY(choose_cut(task, variant, arena, &removed));
    if (variant->fixes_isolated) {
        TRY(online_rules_open(arena, graph, removed, &rules));
        /* A given set may hold cut vertices, and forcing others in could then lose weight. */
        if (task->weight == 0) online_rules_first_pass(&rules, task->set);
    }
    const Status built =
        greedy_extend(task->context, graph, GREEDY_LEAST_DEGREE, &task->random, task->effort, task->set);
    task->weight = graph_set_weight(graph, task->set);
    TRY(built);

    TRY(arw_open(task->context, graph, random_next(&task->random), arw));
    arw_load(*arw, task->set);
    if (variant->fixes_isolated)
        online_rules_attach(&rules, *arw);
    else if (removed)
        for (Vertex v = 0; v < graph->vertices; v++)
            if (removed[v]) arw_bar(*arw, v);
    TRY(iterate_until_done(task, *arw, removed != NULL));
    return removed ? reconsider(task, *arw) : STATUS_OK;
}

static Status solve_variant(Task *task, const ArwVariant *variant) {
    Arena arena = arena_open(task->context);
    Arw *arw = NULL;
    const Status status = search(task, variant, &arena, &arw);
    arw_close(arw);
    return arena_finish(&arena, status);
}

Status arw_solve(Task *task) {
    return solve_variant(task, &PLAIN);
}

Status online_solve(Task *task) {
    return solve_variant(task, &ONLINE);
}

static Status solve_cut_kernel(Task *task) {
    return solve_variant(task, &KERMIS);
}

Status kermis_solve(Task *task) {
    return solve_on_kernel(task, RULES_ALL | RULES_EXHAUSTIVE, solve_cut_kernel);
}
