#include "clique/search.h"

#include "base/parallel.h"
#include "clique/complement.h"
#include "scan/load.h"
#include "schedule/scheduler.h"

#include <assert.h>
#include <math.h>

static const struct {
    double dense_share;    /* of all pairs; from there on the complement is not much larger than the graph */
    Vertex small_graph;    /* has a complement of at most 16 MB, whatever its density */
    Work first_allowance;  /* for each neighbourhood; it settles nearly all of a sparse graph's */
    Work allowance_growth; /* an unsettled neighbourhood starts again, so small steps would waste work */
    Work batch;            /* for each thread; the threads share their best cliques between batches */
    Work patience;         /* a few seconds */
    double proving_share;  /* a fifth of the work, since on hard graphs local search finds the best cliques */
} TUNING = {.dense_share = 0.3,
            .small_graph = 2048,
            .first_allowance = 1 << 16,
            .allowance_growth = 8,
            .batch = 1 << 24,
            .patience = (Work)1 << 31,
            .proving_share = 2};

/* One thread's share of a batch: every `worker_count`th of its ranks. */
typedef struct {
    BitSubgraph subgraph;
    Effort effort;
    Weight best;
    Vertex apex; /* with subgraph.found, the clique of weight `best`; NO_VERTEX if the run's is as good */
} BranchingWorker;

/* A rank is open while its ceiling is above the best clique. Each method goes round the open ranks from the
 * last to the first: a large clique is then met whole, and not once for each of its vertices. */
typedef struct {
    CliqueRun *run;
    const DegeneracyOrder *order;
    Arena arena;
    Weight *ceilings; /* each bounds the cliques that end at its rank */
    Weight highest;   /* of them */
    Vertex open_end;  /* the ranks below this hold every clique that is heavier than the best */

    BranchingWorker *workers;
    unsigned worker_count;
    VertexRange batch; /* the ranks that were branched on last */
    Weight floor;      /* only ceilings above this take part */
    Work allowance;    /* for each neighbourhood in this round of branching */

    Vertex next_complement; /* the ranks below this are still to come in this round of complements */
} CliqueSearch;

size_t loaded_search_bytes(const StoreHeader *graph, bool weighted, Vertex vertices, ArcCount arcs,
                           unsigned threads) {
    const Vertex highest_core = MIN(vertices, (Vertex)sqrt((double)arcs) + 1);
    const size_t ordering = degeneracy_order_bytes(vertices, arcs, weighted),
                 loading = load_bytes(graph->vertices, threads) + threads * scanner_bytes(),
                 searching =
                     vertices * sizeof(Weight) + bit_subgraph_bytes(vertices, highest_core) + 128 * KIB;
    return MAX(graph_bytes(vertices, arcs, weighted) + MAX(loading, ordering), ordering + searching);
}

static bool is_dense(Vertex vertices, ArcCount arcs) {
    return (double)arcs >= TUNING.dense_share * vertices * vertices;
}

static size_t whole_complement_bytes(const CliqueSettings *settings, Vertex vertices, ArcCount arcs,
                                     unsigned threads) {
    const ArcCount pairs = (ArcCount)vertices * vertices - vertices;
    return vertices * sizeof(Vertex) + bit_subgraph_bytes(vertices, vertices) +
           complement_bytes(settings, vertices, pairs - MIN(arcs, pairs), threads);
}

size_t published_search_bytes(const CliqueSettings *settings, Vertex vertices, ArcCount arcs,
                              unsigned threads) {
    if (!settings->is_published || (vertices > TUNING.small_graph && !is_dense(vertices, arcs))) return 0;
    return whole_complement_bytes(settings, vertices, arcs, threads);
}

static Status update_bound(CliqueSearch *search) {
    search->open_end = 0;
    search->highest = 0;
    for (Vertex rank = 0; rank < search->order->earlier.vertices; rank++) {
        search->highest = MAX(search->highest, search->ceilings[rank]);
        if (search->ceilings[rank] > clique_weight(search->run)) search->open_end = rank + 1;
    }
    return clique_prove(search->run, search->highest);
}

static Status branch_in_batch(void *state, size_t job, unsigned thread) {
    (void)thread;
    const CliqueSearch *search = state;
    const Graph *earlier = &search->order->earlier;
    BranchingWorker worker =
        search->workers[job]; /* a copy, as neighbouring efforts would share a cache line */
    for (size_t i = job; i < search->batch.end - search->batch.begin; i += search->worker_count) {
        const Vertex rank = search->batch.end - 1 - (Vertex)i;
        if (search->ceilings[rank] <= MAX(worker.best, search->floor)) continue;
        bit_subgraph_load(&worker.subgraph, graph_list(earlier, rank), graph_degree(earlier, rank),
                          &worker.effort);
        const Weight own = graph_weight(earlier, rank);
        Weight rest = worker.best - own;
        Effort slice = effort_slice(&worker.effort, search->allowance);
        const Weight ceiling = own + branch_and_bound(&worker.subgraph, &rest, &slice);
        assert(own + rest >= worker.best);
        search->ceilings[rank] = MIN(search->ceilings[rank], ceiling);
        if (own + rest > worker.best) worker.apex = rank;
        worker.best = own + rest;
        if (!effort_spend(&worker.effort, slice.work) || worker.best >= search->run->whole.incumbent->target)
            break;
    }
    search->workers[job] = worker;
    return STATUS_OK;
}

static void plan_next_batch(CliqueSearch *search) {
    Vertex rank = search->batch.end = search->batch.begin;
    for (Work planned = 0; rank > 0 && planned < TUNING.batch * search->worker_count;) {
        const Work degree = graph_degree(&search->order->earlier, --rank);
        if (search->ceilings[rank] > MAX(clique_weight(search->run), search->floor))
            planned += MIN(degree * degree + search->allowance / TUNING.allowance_growth, TUNING.batch);
    }
    search->batch.begin = rank;
}

static Status run_batch(CliqueSearch *search) {
    CliqueRun *run = search->run;
    BranchingWorker *const end = search->workers + search->worker_count;
    const Work left = effort_slice(run->effort, UNLIMITED_WORK).work_limit;
    for (BranchingWorker *worker = search->workers; worker < end; worker++) {
        worker->effort = effort_slice(run->effort, MAX(1, left / search->worker_count));
        worker->best = clique_weight(run);
        worker->apex = NO_VERTEX;
    }
    TRY(parallel_for(run->context, search->worker_count, branch_in_batch, search));
    Weight best = clique_weight(run);
    for (const BranchingWorker *worker = search->workers; worker < end; worker++) {
        effort_absorb(run->effort, &worker->effort);
        if (worker->best <= best) continue;
        best = worker->best;
        store_clique(run, search->order, worker->subgraph.found, worker->subgraph.found_size, worker->apex);
    }
    return clique_offer(run, best);
}

/* Goes on with the round of branching for about `work`, or to its end. */
static Status continue_round(CliqueSearch *search, Work work) {
    const Effort *effort = search->run->effort;
    const Work start = effort->work;
    while (search->batch.begin > 0 && effort->work - start < work && clique_is_open(search->run)) {
        plan_next_batch(search);
        TRY(run_batch(search));
    }
    return update_bound(search);
}

static Status branch(void *state, Work work) {
    CliqueSearch *search = state;
    const Effort *effort = search->run->effort;
    for (const Work start = effort->work; effort->work - start < work;) {
        TRY(continue_round(search, work - (effort->work - start)));
        if (search->batch.begin > 0 || search->open_end == 0) break;
        search->batch.begin = search->open_end;
        search->allowance = MIN(search->allowance, (Work)1 << 48) * TUNING.allowance_growth;
    }
    return STATUS_OK;
}

static Status solve_first_ranks(CliqueSearch *search, Vertex count, Work work) {
    CliqueRun *run = search->run;
    Graph first = search->order->earlier;
    first.vertices = count;
    Arena arena = arena_open(run->context);
    Vertex *ranks = ARENA_ARRAY(&arena, Vertex, count);
    BitSubgraph subgraph = bit_subgraph_open(&arena, &first, count);
    if (arena.status != STATUS_OK) return arena_finish(&arena, arena.status);
    for (Vertex rank = 0; rank < count; rank++) ranks[rank] = rank;
    bit_subgraph_load(&subgraph, ranks, count, run->effort);
    Weight ceiling = clique_bound(run);
    TRY(arena_finish(&arena, solve_complement(run, search->order, &subgraph, NO_VERTEX, work, &ceiling)));
    for (Vertex rank = 0; rank < count; rank++) search->ceilings[rank] = MIN(search->ceilings[rank], ceiling);
    return update_bound(search);
}

/* Neighbourhoods whose complements do not fit in memory are left to branching. */
static Status solve_neighbourhoods(CliqueSearch *search, Work work) {
    CliqueRun *run = search->run;
    const Graph *earlier = &search->order->earlier;
    BitSubgraph *subgraph = &search->workers[0].subgraph;
    const Work start = run->effort->work;
    if (search->next_complement == 0) search->next_complement = search->open_end;
    while (search->next_complement > 0 && run->effort->work - start < work) {
        const Vertex rank = --search->next_complement;
        if (search->ceilings[rank] <= clique_weight(run)) continue;
        if (!clique_is_open(run)) break;
        bit_subgraph_load(subgraph, graph_list(earlier, rank), graph_degree(earlier, rank), run->effort);
        if (complement_bytes(run->settings, subgraph->size, bit_subgraph_missing_arcs(subgraph),
                             run->context->threads) <= memory_available(run->context))
            TRY(solve_complement(run, search->order, subgraph, rank, search->allowance,
                                 &search->ceilings[rank]));
    }
    return update_bound(search);
}

static bool has_dense_remainder(const CliqueSearch *search) {
    const CliqueRun *run = search->run;
    const ArcCount arcs = 2 * search->order->earlier.offsets[search->open_end];
    return is_dense(search->open_end, arcs) &&
           whole_complement_bytes(run->settings, search->open_end, arcs, run->context->threads) <=
               memory_available(run->context);
}

static Status solve_complements(void *state, Work work) {
    CliqueSearch *search = state;
    return has_dense_remainder(search) ? solve_first_ranks(search, search->open_end, work)
                                       : solve_neighbourhoods(search, work);
}

/* In a sparse graph the first round of branching settles so much that nothing else is tried before its end.
 */
static bool is_in_first_sparse_round(const CliqueSearch *search) {
    return search->allowance == TUNING.first_allowance && !has_dense_remainder(search);
}

static Suitability branching_suits(const void *search) {
    (void)search;
    return PROMISING;
}

static Suitability complements_suit(const void *search) {
    return is_in_first_sparse_round(search) ? UNSUITED : PROMISING;
}

static const Method BRANCHING = {.name = "clique-branching",
                                 .suits = branching_suits,
                                 .step = branch,
                                 .first_passes = 1,
                                 .growth = 2,
                                 .proves = true};
static const Method COMPLEMENTS = {.name = "clique-complements",
                                   .suits = complements_suit,
                                   .step = solve_complements,
                                   .first_passes = 4,
                                   .growth = 2,
                                   .runs_to_deadline = true};
static const Method *const METHODS[] = {&BRANCHING, &COMPLEMENTS};

static Status open_workers(CliqueSearch *search) {
    const DegeneracyOrder *order = search->order;
    const Context *context = search->run->context;
    const size_t affordable =
        memory_available(context) / 2 / bit_subgraph_bytes(order->earlier.vertices, order->longest);
    search->worker_count = (unsigned)MAX(1, MIN(context->threads, affordable));
    search->workers = ARENA_ARRAY(&search->arena, BranchingWorker, search->worker_count);
    for (unsigned i = 0; search->workers && i < search->worker_count; i++)
        search->workers[i].subgraph = bit_subgraph_open(&search->arena, &order->earlier, order->longest);
    return search->arena.status;
}

/* A look at the highest ceilings first often raises the best clique enough to close most other ranks. */
static Status branch_on_highest(CliqueSearch *search, Work work) {
    search->floor = search->highest - search->highest / 8 - 1;
    search->batch.begin = search->open_end;
    TRY(continue_round(search, work));
    search->floor = 0;
    search->batch.begin = search->open_end;
    return STATUS_OK;
}

static Status schedule_methods(CliqueSearch *search) {
    CliqueRun *run = search->run;
    const Work pass = TUNING.batch + graph_arcs(&search->order->earlier);
    TRY(open_workers(search));
    TRY(branch_on_highest(search, pass));
    Scheduler scheduler = {.methods = METHODS,
                           .method_count = COUNT_OF(METHODS),
                           .search = search,
                           .context = run->context,
                           .effort = run->effort,
                           .incumbent = run->whole.incumbent,
                           .weight = &run->whole.incumbent->weight,
                           .pass = &pass,
                           .patience = TUNING.patience,
                           .stalled_proving_share = TUNING.proving_share};
    while (search->open_end > 0 && clique_is_open(run) &&
           (scheduler_may_go_on(&scheduler) || is_in_first_sparse_round(search)))
        TRY(scheduler_take_turn(&scheduler));
    return STATUS_OK;
}

static Status search_in_order(CliqueSearch *search) {
    CliqueRun *run = search->run;
    const Graph *earlier = &search->order->earlier;
    Weight colour_bound;
    TRY(colouring_bound(run->context, search->order, run->effort, &colour_bound));
    TRY(clique_prove(run, colour_bound));
    search->ceilings = ARENA_ARRAY(&search->arena, Weight, earlier->vertices);
    TRY(search->arena.status);
    for (Vertex rank = 0; rank < earlier->vertices; rank++) {
        search->ceilings[rank] = graph_weight(earlier, rank);
        FOR_NEIGHBOURS (u, earlier, rank) search->ceilings[rank] += graph_weight(earlier, u);
    }
    TRY(update_bound(search));
    if (!clique_is_open(run) || search->open_end == 0) return STATUS_OK;
    const size_t published = published_search_bytes(run->settings, earlier->vertices, 2 * graph_arcs(earlier),
                                                    run->context->threads);
    if (earlier->vertices == run->allowed_count && published && published <= memory_available(run->context))
        return solve_first_ranks(search, earlier->vertices, UNLIMITED_WORK);
    return schedule_methods(search);
}

static Status load_and_search(CliqueRun *run, const Bits *members) {
    monitor_phase(run->context->monitor, "loading", 0);
    Graph graph;
    TRY(store_load(run->context, run->store, members, run->settings->weighted, &graph));
    DegeneracyOrder order;
    Status status = degeneracy_order_build(run->context, &graph, members, &run->random, run->effort, &order);
    graph_release(&graph);
    monitor_phase(run->context->monitor, "searching", 0);
    CliqueSearch search = {
        .run = run, .order = &order, .arena = arena_open(run->context), .allowance = TUNING.first_allowance};
    if (status == STATUS_OK && order.origins) status = search_in_order(&search);
    graph_release(&order.earlier);
    return arena_finish(&search.arena, status);
}

Status search_subgraph(CliqueRun *run, const Bits *members, Work work) {
    Effort *const whole = run->effort;
    Effort slice = effort_slice(whole, work);
    run->effort = &slice;
    const Status status = load_and_search(run, members);
    run->effort = whole;
    effort_absorb(whole, &slice);
    return status;
}
