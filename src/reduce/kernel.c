/* Which rule runs when. Every rule but those for degrees up to two has an account: it starts with a little
 * credit, earns more by what it removes, and is left out while it is overdrawn. */
#include "reduce/kernel.h"

#include "reduce/lists.h"
#include "reduce/rules.h"

#include <assert.h>

typedef struct {
    Work spent, earned;
} RuleAccount;

typedef struct {
    Reducer reducer;
    Work input_size;
    RuleAccount local, twins, unconfined, lp;
} RuleSchedule;

/* The reducer as it was when an account was last brought up to date. */
typedef struct {
    Work work, size;
} Receipt;

static Receipt receipt_of(const Reducer *reducer) {
    return (Receipt){reducer->work, reducer_size(reducer)};
}

static void book(RuleAccount *account, const Reducer *reducer, Receipt before) {
    const Work size = reducer_size(reducer), gain = before.size - MIN(before.size, size);
    account->spent += reducer->work - before.work;
    /* Savings are capped, so that a rule which has stopped paying does not live long on its past. */
    account->earned = MIN(account->earned + WORK_PER_GAIN * gain, account->spent + OPENING_CREDIT + size / 2);
}

/* What any rule has removed is credited to all, since a graph that has shrunk is likely to shrink further. */
static Work credit(const RuleSchedule *schedule, const RuleAccount *account) {
    if (schedule->reducer.effort->stop != STOP_NONE) return 0;
    if (schedule->reducer.rules & RULES_EXHAUSTIVE) return UNLIMITED_WORK;
    const Work removed = schedule->input_size - MIN(schedule->input_size, reducer_size(&schedule->reducer));
    const Work limit = OPENING_CREDIT + schedule->input_size / 64 + removed + account->earned;
    return limit - MIN(limit, account->spent);
}

static Status settle_urgent(Reducer *reducer) {
    while (reduce_urgent(reducer) && repack_is_due(reducer)) TRY(repack(reducer));
    return STATUS_OK;
}

typedef void VertexRule(Reducer *reducer, Vertex v);

/* Tries a rule on the pending vertices, in chunks that are scattered so that a rule's first results are a
 * fair sample. True if there were any. */
static bool sweep(RuleSchedule *schedule, RuleAccount *account, Bits *pending, VertexRule *rule) {
    Reducer *reducer = &schedule->reducer;
    uint64_t chunks = 1;
    while (chunks * SWEEP_CHUNK < reducer->vertices) chunks *= 2;
    const uint64_t stride = chunks * 5 / 13 | 1;
    bool found = false;
    for (uint64_t i = 0; i < chunks; i++) {
        const uint64_t begin = MIN((i * stride & (chunks - 1)) * SWEEP_CHUNK, reducer->vertices);
        const Vertex end = (Vertex)MIN(begin + SWEEP_CHUNK, reducer->vertices);
        reducer->work += 2;
        FOR_BITS (v, pending, (Vertex)begin, end) {
            if (!credit(schedule, account) || !reducer_proceed(reducer)) return false;
            bits_remove(pending, v);
            if (!reducer->degrees[v] || reducer->degrees[v] >= MAX_GATHERED) continue;
            const Receipt before = receipt_of(reducer);
            rule(reducer, v);
            reduce_urgent(reducer);
            book(account, reducer, before);
            found = true;
        }
        if (found && repack_is_due(reducer)) break;
    }
    return found;
}

static void examine(Reducer *reducer, Vertex v) {
    const Vertex refusals = reducer->refusals;
    reduce_locally(reducer, v);
    bits_add(reducer->suspect, v);
    if (reducer->refusals > refusals) bits_add(reducer->waiting, v);
}

static Status settle_local(RuleSchedule *schedule) {
    Reducer *reducer = &schedule->reducer;
    do TRY(settle_urgent(reducer));
    while (sweep(schedule, &schedule->local, reducer->changed, examine));
    return STATUS_OK;
}

static Status run_twins(RuleSchedule *schedule) {
    Reducer *reducer = &schedule->reducer;
    const bool is_first_on_dense = !schedule->twins.spent && reducer_is_dense(reducer);
    if (!is_first_on_dense && credit(schedule, &schedule->twins) < reducer_size(reducer) / 4)
        return STATUS_OK;
    const Receipt before = receipt_of(reducer);
    TRY(reduce_twins(reducer));
    reduce_urgent(reducer);
    book(&schedule->twins, reducer, before);
    return settle_local(schedule);
}

static Status run_unconfined(RuleSchedule *schedule) {
    while (sweep(schedule, &schedule->unconfined, schedule->reducer.suspect, reduce_if_unconfined))
        TRY(settle_local(schedule));
    return STATUS_OK;
}

static Status run_lp(RuleSchedule *schedule) {
    Reducer *reducer = &schedule->reducer;
    const Work allowance = credit(schedule, &schedule->lp);
    if (allowance <= LP_PASSES * reducer_size(reducer)) return STATUS_OK;
    const Receipt before = receipt_of(reducer);
    TRY(reduce_by_lp(reducer, allowance));
    reduce_urgent(reducer);
    book(&schedule->lp, reducer, before);
    return settle_local(schedule);
}

static bool is_worthwhile(const Reducer *reducer, Vertex live_before, Work size_before) {
    if (reducer->live == live_before) return false;
    return reducer->rules & RULES_EXHAUSTIVE || size_before < SMALL_SIZE ||
           reducer_size(reducer) < size_before - size_before / WORTHWHILE_SHARE;
}

static Status run_round(RuleSchedule *schedule) {
    const Rules rules = schedule->reducer.rules;
    if (rules & RULE_TWIN) TRY(run_twins(schedule));
    if (rules & RULE_UNCONFINED) TRY(run_unconfined(schedule));
    return rules & RULE_LP ? run_lp(schedule) : STATUS_OK;
}

/* A change can enable a rule some way off, so each round starts by looking at every vertex again. */
static Status run_rules(RuleSchedule *schedule) {
    Reducer *reducer = &schedule->reducer;
    schedule->input_size = reducer_size(reducer);
    reduce_urgent(reducer);
    if (reducer->rules & RULE_TWIN) TRY(run_twins(schedule));
    for (;; reducer_touch_all(reducer)) {
        const Vertex live = reducer->live;
        const Work size = reducer_size(reducer);
        TRY(settle_local(schedule));
        TRY(run_round(schedule));
        if (!reducer_proceed(reducer) || !is_worthwhile(reducer, live, size)) return STATUS_OK;
    }
}

/* Forgets the few reductions there were, which saves copying the graph. */
static void share_input(Kernel *kernel) {
    const Graph *input = kernel->input;
    Context *context = kernel->arena.context;
    kernel_release(kernel);
    *kernel = (Kernel){.graph = *input, .input = input, .arena = arena_open(context)};
    kernel->graph.arena = arena_open(context);
}

static Status extract_kernel(Reducer *reducer) {
    TRY(repack(reducer));
    Kernel *kernel = reducer->kernel;
    Graph *graph = &kernel->graph;
    const Vertex vertices = graph->vertices = reducer->vertices;
    arena_free(&reducer->arena, reducer->lists); /* which makes room for the offsets */
    graph->offsets = ARENA_ARRAY(&graph->arena, ArcCount, (size_t)vertices + 1);
    if (!graph->offsets) return graph->arena.status;
    for (Vertex v = 0; v < vertices; v++) graph->offsets[v + 1] = graph->offsets[v] + reducer->degrees[v];
    assert(graph_arcs(graph) == reducer->live_arcs);
    arena_close(&reducer->arena);
    graph->neighbours = arena_resize(&graph->arena, reducer->entries, reducer->live_arcs, sizeof(Vertex));
    if (reducer->weights)
        graph->weights = arena_resize(&graph->arena, reducer->weights, vertices, sizeof(Weight));
    TRY(graph->arena.status);
    kernel->origin = arena_resize(&kernel->arena, kernel->origin, vertices, sizeof(Vertex));
    kernel->log = arena_resize(&kernel->arena, kernel->log, kernel->steps, sizeof(Step));
    return kernel->arena.status;
}

size_t kernel_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)threads;
    return reducer_bytes(vertices, arcs, weighted);
}

Status kernel_reduce(Context *context, const Graph *graph, Rules rules, Effort *effort, Kernel *kernel) {
    RuleSchedule schedule = {0};
    Reducer *reducer = &schedule.reducer;
    Status status = reducer_open(context, graph, rules, effort, kernel, reducer);
    if (status == STATUS_OK) status = run_rules(&schedule);
    if (status == STATUS_OK) {
        if (reducer->is_writable ? reducer->live < graph->vertices
                                 : is_worthwhile(reducer, graph->vertices, schedule.input_size))
            status = extract_kernel(reducer);
        else
            share_input(kernel);
    }
    reducer_close(reducer);
    if (status != STATUS_OK) kernel_release(kernel);
    return status;
}

void kernel_release(Kernel *kernel) {
    graph_release(&kernel->graph);
    arena_close(&kernel->arena);
    *kernel = (Kernel){0};
}
