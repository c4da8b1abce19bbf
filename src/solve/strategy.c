#include "solve/strategy.h"

#include "base/parameters.h"
#include "external/search.h"
#include "solve/algorithms.h"
#include "stream/cutting.h"
#include "stream/greedy.h"
#include "stream/matching_bound.h"
#include "stream/part.h"
#include "stream/rules.h"
#include "stream/sample.h"
#include "stream/scratch_copy.h"

#include <string.h>

static const double PAPERS_CUT_PERCENT = 1;

static const struct {
    /* A graph that fits is still reduced while streaming if it has more arcs than this: loading costs more.
     * Even then only the first pass is made, unless that settles the promising share. */
    ArcCount worth_streaming;
    double promising_share;

    /* With more arcs than this, `auto` searches even a graph that fits out of core first: windows and cores
     * stay in the processor's cache, and nothing waits for a load or for reductions on one thread. */
    ArcCount large_arcs;

    double nearby_share; /* windows are reduced if this share of a typical list is in its vertex's window */
    double paying_share; /* pendants are sought again while a pass settles this share */
    double first_set_passes, twin_runs_passes; /* how long each takes, in passes that complete a set */
} STRATEGY = {.worth_streaming = 1 << 24,
              .promising_share = 0.02,
              .large_arcs = 1 << 26,
              .nearby_share = 0.2,
              .paying_share = 0.2,
              .first_set_passes = 2,
              .twin_runs_passes = 0.67};

typedef struct {
    StoredTask *task;
    const Algorithm *algorithm;
    Parameters parameters;
    SubgraphSolver solver;
    Census census;           /* of the live part, kept up to date; only an estimate if that does not fit */
    double live_share;       /* that the streaming rules have left */
    double seconds_per_byte; /* of a pass */
} Run;

/* A task on a scratch copy has three bit sets. */
size_t streaming_bytes(Vertex vertices, unsigned threads) {
    return 3 * bits_bytes(vertices) + least_coarse_weights_bytes(vertices) +
           streaming_rule_bytes(vertices, threads) + threads * scanner_bytes() + MIB;
}

unsigned streaming_threads(const Context *context, Vertex vertices) {
    unsigned threads = context->threads;
    while (threads > 1 && streaming_bytes(vertices, threads) > memory_available(context)) threads--;
    return threads;
}

size_t loading_bytes(const StoreHeader *graph, const SolveSettings *settings, unsigned threads) {
    const SubgraphSolver solver = {settings->algorithm->solve, settings->algorithm->bytes, NULL};
    return bits_bytes(graph->vertices) + threads * scanner_bytes() + MIB +
           subgraph_bytes(&solver, graph->vertices, graph->vertices, graph->arcs, settings->weighted,
                          threads);
}

static size_t shortfall(const Run *run) {
    const StoredTask *task = run->task;
    const size_t bytes = live_part_bytes(task, &run->solver, run->census.vertices, run->census.arcs);
    return bytes - MIN(bytes, memory_available(task->context));
}

static bool fits(const Run *run) {
    return shortfall(run) == 0;
}

static bool is_large(const Run *run) {
    return run->algorithm->is_portfolio && run->census.arcs > STRATEGY.large_arcs;
}

static bool stays_on_disk(const Run *run) {
    return !fits(run) || is_large(run);
}

/* Whatever else slows a pass, as its updates do, says nothing of the closing one: so the quickest counts. */
static void time_passes(Run *run, double start, double passes) {
    const double seconds = (clock_seconds() - start) / passes / (double)run->task->store->header.blocks_end;
    run->seconds_per_byte = run->seconds_per_byte > 0 ? MIN(run->seconds_per_byte, seconds) : seconds;
}

static Status measure(Run *run) {
    StoredTask *task = run->task;
    TRY(stored_recount(task));
    run->census = (Census){.vertices = stored_live_vertices(task), .arcs = task->store->header.arcs};
    if (!stored_is_running(task)) return STATUS_OK;
    if (stays_on_disk(run)) {
        if (run->census.vertices == stored_vertices(task)) return STATUS_OK;
        ListSample sample;
        TRY(sample_lists(task, &sample));
        run->census.arcs = sample.live_arcs / 2; /* allows for a bad sample */
        const bool might_fit = !stays_on_disk(run);
        run->census.arcs = sample.live_arcs;
        if (!might_fit) return STATUS_OK;
    }
    const double start = clock_seconds();
    TRY(census_take(task->pool, task->alive, &run->census));
    if (run->census.members) time_passes(run, start, 1); /* a census of the whole graph reads nothing */
    return STATUS_OK;
}

static Status shrink_if_it_pays(Run *run) {
    StoredTask *task = run->task;
    if (!stays_on_disk(run)) return STATUS_OK;
    const ArcCount stored_arcs = task->store->header.arcs;
    TRY(move_to_scratch_copy_if_it_pays(task));
    if (task->store->header.arcs == stored_arcs) return STATUS_OK;
    return measure(run);
}

/* Applies one of the streaming rules. */
static Status apply(Run *run, StreamingRule *rule) {
    StoredTask *task = run->task;
    monitor_phase(task->context->monitor, "reducing", 0);
    const Vertex before = stored_live_vertices(task);
    Arena arena = arena_open(task->context);
    CoarseWeights weights;
    const RuleScope scope = {&weights, run->algorithm->stream_rules == STREAM_ALL ? NO_VERTEX : 2};
    const Status status =
        coarse_weights_load(&arena, task->store, task->weighted,
                            streaming_rule_bytes(stored_vertices(task), task->pool->workers), &weights);
    TRY(arena_finish(&arena, status == STATUS_OK ? rule(task, scope) : status));
    if (before) run->live_share *= (double)stored_live_vertices(task) / before;
    return STATUS_OK;
}

/* Without locality, only the list at hand is known, so each step of a cascade takes a pass. */
static Status take_pendants_while_it_pays(Run *run) {
    for (bool pays = run->live_share < 1; pays && stored_is_running(run->task);) {
        const double before = run->live_share;
        TRY(apply(run, take_pendants));
        TRY(measure(run));
        pays = run->live_share < (1 - STRATEGY.paying_share) * before && stays_on_disk(run);
        if (pays) TRY(shrink_if_it_pays(run));
    }
    return stored_recount(run->task);
}

static Status reduce(Run *run) {
    StoredTask *task = run->task;
    const bool is_small = fits(run) && run->census.arcs <= STRATEGY.worth_streaming;
    if (is_small || run->algorithm->stream_rules == STREAM_NOTHING) return STATUS_OK;
    if (task->effort->stop == STOP_TARGET) return STATUS_OK; /* by the initial set */
    const double start = clock_seconds();
    TRY(apply(run, take_twin_runs));
    time_passes(run, start, STRATEGY.twin_runs_passes);
    if (!stays_on_disk(run) && run->live_share > 1 - STRATEGY.promising_share)
        return run->live_share < 1 ? measure(run) : STATUS_OK;
    ListSample sample;
    TRY(sample_lists(task, &sample));
    if (sample_share_within(&sample, RULE_WINDOW_SPAN / 4.0) <= STRATEGY.nearby_share)
        return take_pendants_while_it_pays(run);
    TRY(apply(run, reduce_windows));
    return measure(run);
}

/* Algorithms that cut by themselves do it in memory if they can. */
static Status cut(Run *run) {
    StoredTask *task = run->task;
    Parameters *parameters = &run->parameters;
    const unsigned rounds = run->algorithm->cut_rounds;
    if (rounds && fits(run)) return STATUS_OK;
    const double own_percent = rounds && !parameters->cut_degree ? PAPERS_CUT_PERCENT : 0;
    const double percent = parameters->cut_percent < 0 ? own_percent : parameters->cut_percent;
    const Vertex degree = parameters->cut_degree,
                 count = (Vertex)(percent / 100 * stored_live_vertices(task));
    parameters->cut_percent = 0;
    parameters->cut_degree = 0;
    if ((!count && !degree) || !stored_is_running(task)) return STATUS_OK;
    TRY(bound_by_matching(task));
    monitor_phase(task->context->monitor, "cutting", 0);
    if (degree) TRY(cut_stored_above(task, degree));
    TRY(cut_stored_highest(task, count, MAX(rounds, 1)));
    return measure(run);
}

static Status enter_part(Run *run, const SolveSettings *settings) {
    StoredTask *task = run->task;
    if (!settings->is_initial_maximal) TRY(fill_by_degree(task));
    TRY(keep_to_part(task, part_range(task->store, settings->part, settings->parts)));
    TRY(measure(run));
    return shrink_if_it_pays(run);
}

static double pass_seconds(const Run *run, const Store *store) {
    return run->seconds_per_byte * (double)store->header.blocks_end;
}

/* For an algorithm that cannot work out of core: gives up threads until the live part fits. */
static Status insist_on_memory(Run *run) {
    StoredTask *task = run->task;
    Context *context = task->context;
    while (!fits(run) && stored_is_running(task)) {
        const bool is_last_try = context->threads == 1;
        context->threads = MAX(context->threads / 2, 1);
        scanner_pool_close(task->pool);
        TRY(scanner_pool_open(context, task->store, task->pool));
        TRY(census_take(task->pool, task->alive, &run->census));
        /* An eighth more, since a larger budget admits more threads, whose stacks come out of it. */
        if (is_last_try && !fits(run))
            return FAIL(context, STATUS_RESOURCE,
                        "%s needs the %s in memory: raise --memory by at least %zuM, or use --algorithm auto",
                        run->algorithm->name,
                        run->algorithm->stream_rules == STREAM_NOTHING ? "graph" : "graph's kernel",
                        shortfall(run) / 8 * 9 / MIB + 2);
    }
    return STATUS_OK;
}

static Status choose_first_set(Run *run) {
    StoredTask *task = run->task;
    monitor_phase(task->context->monitor, "choosing a first set", 0);
    const double start = clock_seconds();
    task->is_silent = false;
    TRY(fill_by_degree(task));
    time_passes(run, start, STRATEGY.first_set_passes);
    return STATUS_OK;
}

/* Moves the deadline forward by the pass over the input that gives cut vertices their chance. */
static void reserve_time(const Run *run) {
    const StoredTask *task = run->task;
    if (!task->embedding.is_exact) task->effort->deadline -= pass_seconds(run, task->origin);
}

static Status search_in_memory(Run *run) {
    StoredTask *task = run->task;
    if (!run->algorithm->is_portfolio) TRY(bound_by_matching(task));
    reserve_time(run);
    task->effort->deadline -= pass_seconds(run, task->store);
    /* Given a set, the portfolio reduces before it searches, which suits a graph that has shrunk so far. */
    if (run->algorithm->is_portfolio && run->live_share < 1 - STRATEGY.promising_share) {
        TRY(choose_first_set(run));
        if (!stored_is_running(task)) return STATUS_OK;
    }
    task->is_silent = false;
    return solve_live_part(task, &run->solver, &run->census, UNLIMITED_WORK);
}

static Status search(Run *run) {
    StoredTask *task = run->task;
    if (!stays_on_disk(run) && stored_is_running(task)) return search_in_memory(run);
    TRY(choose_first_set(run));
    reserve_time(run);
    StoredSearch search = {.task = task,
                           .solver = run->solver,
                           .is_portfolio = run->algorithm->is_portfolio,
                           .reduces = run->algorithm->stream_rules != STREAM_NOTHING,
                           .profile.reduced = 1 - run->live_share};
    const bool may_load = fits(run);
    TRY(search_stored(&search, pass_seconds(run, task->store), may_load));
    if (!may_load || !stored_is_running(task)) return STATUS_OK;
    TRY(census_take(task->pool, task->alive, &run->census));
    return fits(run) ? solve_live_part(task, &run->solver, &run->census, UNLIMITED_WORK)
                     : search_stored(&search, pass_seconds(run, task->store), false);
}

static Status credit(Run *run, const char *name, Status (*stage)(Run *run)) {
    Incumbent *incumbent = run->task->embedding.incumbent;
    const Uncredited before = incumbent_begin_method(incumbent, run->task->effort);
    TRY(stage(run));
    incumbent_end_method(incumbent, run->task->effort, name, before);
    return STATUS_OK;
}

static Status run_stages(StoredTask *task, const SolveSettings *settings, bool *out_of_core) {
    const Algorithm *algorithm = settings->algorithm;
    Run run = {.task = task,
               .algorithm = algorithm,
               .live_share = 1,
               .parameters = *parameters_or_default(settings->parameters)};
    run.solver = (SubgraphSolver){algorithm->solve, algorithm->bytes, &run.parameters};
    task->is_silent = !settings->has_initial;
    TRY(measure(&run));
    if (settings->parts > 1) TRY(enter_part(&run, settings));
    TRY(credit(&run, "streaming-reductions", reduce));
    TRY(credit(&run, "cutting", cut));
    TRY(shrink_if_it_pays(&run));
    if (!algorithm->out_of_core) TRY(insist_on_memory(&run));
    *out_of_core = !fits(&run);
    return search(&run);
}

/* What was settled without proof may be free. */
static Status complete(StoredTask *task, const SolveSettings *settings) {
    monitor_phase(task->context->monitor, "completing the set", 0);
    if (settings->parts > 1)
        TRY(keep_to_part_and_neighbours(task, part_range(task->store, settings->part, settings->parts)));
    return fill_in_order(task);
}

static Status open_input(ScannerPool *pool, const SolveSettings *settings, Effort *effort,
                         const Embedding *whole, Bits *set, StoredTask *task) {
    TRY(stored_open(pool, settings->weighted, effort, whole, set, task));
    task->random = random_seeded(settings->seed);
    if (settings->allowed) memcpy(task->alive, settings->allowed, bits_bytes(stored_vertices(task)));
    return STATUS_OK;
}

Status run_strategy(Context *context, const Store *store, const SolveSettings *settings, Effort *effort,
                    Incumbent *incumbent, Bits *set, bool *out_of_core) {
    const Embedding whole = embedding_of_whole(incumbent);
    ScannerPool pool;
    TRY(scanner_pool_open(context, store, &pool));
    StoredTask task;
    Status status = open_input(&pool, settings, effort, &whole, set, &task);
    status = stored_close(&task, status == STATUS_OK ? run_stages(&task, settings, out_of_core) : status);

    if (status == STATUS_OK && !task.embedding.is_exact) {
        status = open_input(&pool, settings, effort, &whole, set, &task);
        status = stored_close(&task, status == STATUS_OK ? complete(&task, settings) : status);
    }
    scanner_pool_close(&pool);
    return status;
}
