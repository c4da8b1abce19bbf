#include "solve/clique_search.h"

#include "base/parallel.h"
#include "solve/algorithms.h"
#include "solve/clique_complement.h"

#include <math.h>

static const double DENSE_SHARE = 0.3; /* of all pairs, from which a complement is built */
static const Vertex SMALL_GRAPH = 2048;

/* Each round gives a neighbourhood more work than the last. */
static const Work FIRST_ALLOWANCE = 1 << 16, ALLOWANCE_GROWTH = 8, LONGEST_ALLOWANCE = (Work)1 << 48;
static const Work BATCH_WORK = 1 << 24;

/* On a dense part, branch and bound and the search of the complement take turns, each twice the last. */
static const Work FIRST_TURN = 1 << 24, COMPLEMENT_TURNS = 4;

/* An unlimited search ends after this much work without a gain, once it has seen every neighbourhood. */
static const Work PATIENCE = (Work)1 << 31;

/* One thread's share of a batch: every `size`th of its ranks. */
typedef struct {
    Patch patch;
    Effort effort;
    Weight best;
    Vertex apex; /* with patch.found, the clique of weight `best`; NO_VERTEX if the record's is as good */
} Lane;

typedef struct {
    Record *record;
    const Ranking *ranking;
    Arena arena;
    Weight *ceilings; /* each bounds the cliques that end at its rank */
    Weight highest;   /* of them */
    Lane *lanes;
    unsigned size;
    VertexRange batch;
    Weight above; /* only ceilings above this take part */
    Work allowance, last_gain;
} Search;

size_t clique_search_bytes(Vertex vertices, ArcCount arcs) {
    const Vertex highest_core = (Vertex)sqrt((double)arcs) + 1;
    return vertices * sizeof(Weight) + patch_bytes(vertices, MIN(vertices, highest_core)) + 128 * KIB;
}

static bool is_dense(Vertex vertices, ArcCount arcs) {
    return (double)arcs >= DENSE_SHARE * vertices * vertices;
}

bool takes_whole_complement(const SolveSettings *settings, Vertex vertices, ArcCount arcs) {
    return !settings->algorithm->is_portfolio && (vertices <= SMALL_GRAPH || is_dense(vertices, arcs));
}

size_t whole_complement_bytes(const SolveSettings *settings, Vertex vertices, ArcCount arcs,
                              unsigned threads) {
    const ArcCount pairs = (ArcCount)vertices * vertices - vertices;
    return vertices * sizeof(Vertex) + patch_bytes(vertices, vertices) +
           complement_bytes(settings, vertices, pairs - MIN(arcs, pairs), threads);
}

/* Lowers the record's bound, and returns the number of ranks that hold every clique heavier than the best. */
static Vertex take_stock(Search *search) {
    Vertex open = 0;
    search->highest = 0;
    for (Vertex rank = 0; rank < search->ranking->earlier.vertices; rank++) {
        search->highest = MAX(search->highest, search->ceilings[rank]);
        if (search->ceilings[rank] > search->record->weight) open = rank + 1;
    }
    record_prove(search->record, search->highest);
    return open;
}

static Status run_lane(void *state, size_t job, unsigned worker) {
    (void)worker;
    const Search *search = state;
    const Graph *earlier = &search->ranking->earlier;
    Lane lane = search->lanes[job];
    for (size_t i = job; i < search->batch.end - search->batch.begin; i += search->size) {
        const Vertex rank = search->batch.end - 1 - (Vertex)i;
        if (search->ceilings[rank] <= MAX(lane.best, search->above)) continue;
        patch_load(&lane.patch, graph_list(earlier, rank), graph_degree(earlier, rank), &lane.effort);
        const Weight own = graph_weight(earlier, rank);
        Weight rest = lane.best - own;
        Effort slice = effort_slice(&lane.effort, search->allowance);
        const Weight ceiling = own + patch_search(&lane.patch, &rest, &slice);
        search->ceilings[rank] = MIN(search->ceilings[rank], ceiling);
        if (own + rest > lane.best) lane.apex = rank;
        lane.best = own + rest;
        if (!effort_spend(&lane.effort, slice.work) || lane.best >= search->record->target) break;
    }
    search->lanes[job] = lane;
    return STATUS_OK;
}

static Status run_batch(Search *search, Effort *effort) {
    Record *record = search->record;
    const Work left = effort_slice(effort, UNLIMITED_WORK).work_limit;
    for (Lane *lane = search->lanes; lane < search->lanes + search->size; lane++) {
        lane->effort = effort_slice(effort, MAX(1, left / search->size));
        lane->best = record->weight;
        lane->apex = NO_VERTEX;
    }
    TRY(parallel_for(record->context, search->size, run_lane, search));
    for (const Lane *lane = search->lanes; lane < search->lanes + search->size; lane++) {
        effort_absorb(effort, &lane->effort);
        if (lane->apex == NO_VERTEX) continue;
        record_offer(record, search->ranking, lane->patch.found, lane->patch.found_size, lane->apex);
        search->last_gain = record->effort->work;
    }
    return record_report(record, 0);
}

static bool may_go_on(const Search *search) {
    const Effort *effort = search->record->effort;
    const bool has_stalled =
        search->allowance > FIRST_ALLOWANCE && effort->work - search->last_gain > PATIENCE;
    return record_is_open(search->record) && (effort_is_limited(effort) || !has_stalled);
}

/* Branch and bound in each neighbourhood with a ceiling above `above`. The last ranks go first: a large
 * clique is then met whole, and not once for each of its vertices. */
static Status branch_round(Search *search, Weight above, Effort *effort) {
    const Graph *earlier = &search->ranking->earlier;
    search->above = above;
    for (Vertex rank = earlier->vertices; rank > 0 && effort_check(effort) && may_go_on(search);) {
        search->batch.end = rank;
        for (Work planned = 0; rank > 0 && planned < BATCH_WORK * search->size;) {
            const Work degree = graph_degree(earlier, --rank);
            if (search->ceilings[rank] > MAX(search->record->weight, above))
                planned += MIN(degree * degree + search->allowance / ALLOWANCE_GROWTH, BATCH_WORK);
        }
        search->batch.begin = rank;
        TRY(run_batch(search, effort));
    }
    return STATUS_OK;
}

/* The user's algorithm in each neighbourhood that is still open, where memory allows. */
static Status algorithm_round(Search *search) {
    Record *record = search->record;
    const Graph *earlier = &search->ranking->earlier;
    Patch *patch = &search->lanes[0].patch;
    for (Vertex rank = earlier->vertices; rank-- > 0;) {
        if (search->ceilings[rank] <= record->weight) continue;
        if (!may_go_on(search)) break;
        patch_load(patch, graph_list(earlier, rank), graph_degree(earlier, rank), record->effort);
        if (complement_bytes(record->settings, patch->size, patch_missing_arcs(patch),
                             record->context->threads) > memory_available(record->context))
            continue;
        const Weight before = record->weight;
        Effort slice = effort_slice(record->effort, 2 * search->allowance);
        TRY(solve_complement(record, search->ranking, patch, rank, &slice, &search->ceilings[rank]));
        effort_absorb(record->effort, &slice);
        if (record->weight > before) search->last_gain = record->effort->work;
    }
    return STATUS_OK;
}

/* The user's algorithm on the complement of the first `count` ranks. */
static Status solve_first_ranks(Search *search, Vertex count, Effort *effort) {
    Record *record = search->record;
    Graph first = search->ranking->earlier;
    first.vertices = count;
    Arena arena = arena_open(record->context);
    Vertex *ranks = ARENA_ARRAY(&arena, Vertex, count);
    Patch patch = patch_open(&arena, &first, count);
    if (arena.status != STATUS_OK) return arena_finish(&arena, arena.status);
    for (Vertex rank = 0; rank < count; rank++) ranks[rank] = rank;
    patch_load(&patch, ranks, count, effort);
    Weight ceiling = record->bound;
    return arena_finish(&arena,
                        solve_complement(record, search->ranking, &patch, NO_VERTEX, effort, &ceiling));
}

static bool suits_complement(const Search *search, Vertex count) {
    const Record *record = search->record;
    const ArcCount arcs = 2 * search->ranking->earlier.offsets[count];
    return count > 0 && is_dense(count, arcs) &&
           whole_complement_bytes(record->settings, count, arcs, record->context->threads) <=
               memory_available(record->context);
}

static Status open_lanes(Search *search) {
    const Ranking *ranking = search->ranking;
    const Context *context = search->record->context;
    const size_t affordable =
        memory_available(context) / 2 / patch_bytes(ranking->earlier.vertices, ranking->longest);
    search->size = (unsigned)MAX(1, MIN(context->threads, affordable));
    search->lanes = ARENA_ARRAY(&search->arena, Lane, search->size);
    for (unsigned i = 0; search->lanes && i < search->size; i++)
        search->lanes[i].patch = patch_open(&search->arena, &ranking->earlier, ranking->longest);
    return search->arena.status;
}

static Status branch_for(Search *search, Weight above, Work work) {
    Effort slice = effort_slice(search->record->effort, work);
    const Status status = branch_round(search, above, &slice);
    effort_absorb(search->record->effort, &slice);
    return status;
}

static Status take_dense_turn(Search *search, Work turn) {
    Record *record = search->record;
    TRY(branch_for(search, 0, turn));
    const Vertex open = take_stock(search);
    if (!may_go_on(search) || !suits_complement(search, open)) return STATUS_OK;
    Effort slice = effort_slice(record->effort, COMPLEMENT_TURNS * turn);
    TRY(solve_first_ranks(search, open, &slice));
    effort_absorb(record->effort, &slice);
    return STATUS_OK;
}

static Status take_sparse_turn(Search *search) {
    TRY(branch_round(search, 0, search->record->effort));
    return suits_complement(search, take_stock(search)) ? STATUS_OK : algorithm_round(search);
}

static Status search_neighbourhoods(Search *search) {
    Record *record = search->record;
    TRY(open_lanes(search));
    /* A look at the most promising ones first often raises the best enough to close most others. */
    TRY(branch_for(search, search->highest - search->highest / 8 - 1,
                   FIRST_TURN + graph_arcs(&search->ranking->earlier)));
    Work turn = FIRST_TURN;
    for (Vertex open; (open = take_stock(search)) > 0 && may_go_on(search);) {
        const Weight before = record->weight;
        const bool is_dense_part = suits_complement(search, open);
        TRY(is_dense_part ? take_dense_turn(search, turn) : take_sparse_turn(search));
        if (record->weight > before) search->last_gain = record->effort->work;
        if (is_dense_part) turn = MIN(2 * turn, LONGEST_ALLOWANCE);
        search->allowance = MIN(search->allowance * ALLOWANCE_GROWTH, LONGEST_ALLOWANCE);
    }
    return STATUS_OK;
}

static Status run_search(Search *search) {
    Record *record = search->record;
    const Graph *earlier = &search->ranking->earlier;
    search->ceilings = ARENA_ARRAY(&search->arena, Weight, earlier->vertices);
    TRY(search->arena.status);
    for (Vertex rank = 0; rank < earlier->vertices; rank++) {
        search->ceilings[rank] = graph_weight(earlier, rank);
        FOR_NEIGHBOURS (u, earlier, rank) search->ceilings[rank] += graph_weight(earlier, u);
    }
    if (take_stock(search) == 0) return STATUS_OK;
    const bool is_whole = earlier->vertices == record->store->header.vertices;
    if (is_whole && takes_whole_complement(record->settings, earlier->vertices, 2 * graph_arcs(earlier)))
        return solve_first_ranks(search, earlier->vertices, record->effort);
    return search_neighbourhoods(search);
}

Status search_ranking(Record *record, const Ranking *ranking) {
    monitor_phase(record->context->monitor, "searching", 0);
    Search search = {.record = record,
                     .ranking = ranking,
                     .arena = arena_open(record->context),
                     .allowance = FIRST_ALLOWANCE,
                     .last_gain = record->effort->work};
    return arena_finish(&search.arena, run_search(&search));
}
