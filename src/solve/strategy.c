#include "solve/strategy.h"

#include "base/parameters.h"
#include "external/cutting.h"
#include "external/fill.h"
#include "external/improve.h"
#include "external/pairing.h"
#include "external/rules.h"
#include "external/survey.h"
#include "solve/algorithms.h"

#include <string.h>

static const double PAPERS_CUT_PERCENT = 1;

/* Pendants are sought again while a pass settles this share of the live vertices. */
static const double PAYING_SHARE = 0.2;

/* The first pass decodes only lists this short. What they settle is mostly hubs, which later passes skip. */
enum { SHORT_LIST = 2 };

/* Domination is sought if this share of a typical list is on its vertex's shelf. */
static const double SHELVED_SHARE = 0.2;

/* A scratch copy is written once no more than this share of the arcs is live. */
static const double SHRINK_SHARE = 0.6;

/* A graph that fits is still reduced while streaming if it has more arcs than this: loading costs more. */
static const ArcCount WORTH_STREAMING = 1 << 24;

/* Even then only the first pass is made, unless it settles this share. */
static const double PROMISING_SHARE = 0.02;

/* A first set takes about as long as this many passes that only complete one. */
static const double FIRST_SET_PASSES = 3;

/* Parts overlap by this share of their size, so that the combined set has no seams. */
enum { PART_OVERLAP = 32 };

typedef struct {
    Level *level;
    Field *field;
    const Algorithm *algorithm;
    Parameters parameters;
    Engine engine;
    Census census;           /* of the live part, kept up to date; only an estimate if that does not fit */
    double live_share;       /* that the streaming rules have left */
    double seconds_per_byte; /* of a pass */
} Run;

size_t streaming_bytes(Vertex vertices, unsigned threads) {
    return (size_t)vertices / 8 * 14 + 2 * MIB + threads * (scanner_bytes() + 3 * MIB);
}

unsigned streaming_threads(const Context *context, Vertex vertices) {
    unsigned threads = context->threads;
    while (threads > 1 && streaming_bytes(vertices, threads) > memory_available(context)) threads--;
    return threads;
}

size_t loading_bytes(const StoreHeader *graph, const SolveSettings *settings, unsigned threads) {
    const Engine engine = {settings->algorithm->solve, settings->algorithm->bytes, NULL};
    return bits_bytes(graph->vertices) + threads * scanner_bytes() + MIB +
           engine_bytes(&engine, graph->vertices, graph->vertices, graph->arcs, settings->weighted, threads);
}

static size_t shortfall(const Run *run) {
    const Field *field = run->field;
    const size_t bytes = engine_bytes(&run->engine, field_vertices(field), run->census.vertices,
                                      run->census.arcs, field->weighted, field->context->threads);
    return bytes - MIN(bytes, memory_available(field->context));
}

static bool fits(const Run *run) {
    return shortfall(run) == 0;
}

static Vertex live_vertices(const Field *field) {
    return bits_count(field->alive, field_vertices(field));
}

static void time_passes(Run *run, double start, double passes) {
    run->seconds_per_byte = (clock_seconds() - start) / passes / (double)run->field->store->header.blocks_end;
}

static Status measure(Run *run) {
    Field *field = run->field;
    TRY(field_recount(field));
    run->census = (Census){.vertices = live_vertices(field), .arcs = field->store->header.arcs};
    if (!field_is_running(field)) return STATUS_OK;
    if (!fits(run)) {
        if (run->census.vertices == field_vertices(field)) return STATUS_OK;
        Survey survey;
        TRY(survey_field(field, &survey));
        run->census.arcs = survey.live_arcs / 2; /* allows for a bad sample */
        const bool might_fit = fits(run);
        run->census.arcs = survey.live_arcs;
        if (!might_fit) return STATUS_OK;
    }
    const double start = clock_seconds();
    TRY(census_take(field->pool, field->alive, &run->census));
    time_passes(run, start, 1);
    return STATUS_OK;
}

static Status shrink_if_it_pays(Run *run) {
    Field *field = run->field;
    if (!field_is_running(field) || fits(run) ||
        (double)run->census.arcs > SHRINK_SHARE * (double)field->store->header.arcs)
        return STATUS_OK;
    TRY(level_shrink(run->level));
    return measure(run);
}

static bool has_paid(const Field *field, Vertex live_before) {
    return live_before - live_vertices(field) > PAYING_SHARE * live_before;
}

/* Ends with a pass for pendants, and says whether that paid. */
static Status apply_rules(const Run *run, const CoarseWeights *weights, bool is_first, bool *paid) {
    Field *field = run->field;
    const Vertex all = live_vertices(field);
    if (is_first) {
        TRY(take_pendants(field, weights, SHORT_LIST));
        *paid = false;
        if (fits(run) && all - live_vertices(field) < PROMISING_SHARE * all) return STATUS_OK;
        Survey survey;
        TRY(survey_field(field, &survey));
        if (survey_share_within(&survey, SHELF_VERTICES / 4.0) > SHELVED_SHARE && field_is_running(field))
            TRY(drop_dominators(field, weights, run->algorithm->stream_rules == STREAM_ALL ? NO_VERTEX : 2));
    }
    const Vertex before = live_vertices(field);
    if (before < all || !is_first) TRY(take_pendants(field, weights, NO_VERTEX));
    *paid = has_paid(field, before);
    return STATUS_OK;
}

static Status reduce(Run *run) {
    Field *field = run->field;
    const StreamRules rules = run->algorithm->stream_rules;
    bool pays = rules != STREAM_NOTHING && (!fits(run) || run->census.arcs > WORTH_STREAMING);
    for (bool is_first = true; pays; is_first = false) {
        monitor_phase(field->context->monitor, "reducing", 0);
        const Vertex before = live_vertices(field);
        Arena arena = arena_open(field->context);
        CoarseWeights weights;
        const Status status = coarse_weights_load(&arena, field->store, field->weighted, &weights);
        TRY(arena_finish(&arena, status == STATUS_OK ? apply_rules(run, &weights, is_first, &pays) : status));
        if (live_vertices(field) < before) TRY(measure(run));
        if (before) run->live_share *= (double)live_vertices(field) / before;
        pays = pays && !fits(run);
        if (pays) TRY(shrink_if_it_pays(run));
    }
    return STATUS_OK;
}

/* Algorithms that cut by themselves do it in memory if they can. */
static Status cut(Run *run) {
    Field *field = run->field;
    Parameters *parameters = &run->parameters;
    const unsigned rounds = run->algorithm->cut_rounds;
    if (rounds && fits(run)) return STATUS_OK;
    const double own_percent = rounds && !parameters->cut_degree ? PAPERS_CUT_PERCENT : 0;
    const double percent = parameters->cut_percent < 0 ? own_percent : parameters->cut_percent;
    const Vertex degree = parameters->cut_degree, count = (Vertex)(percent / 100 * live_vertices(field));
    parameters->cut_percent = 0;
    parameters->cut_degree = 0;
    if (!count && !degree) return STATUS_OK;
    TRY(bound_by_matching(field));
    monitor_phase(field->context->monitor, "cutting", 0);
    if (degree) TRY(cut_field_above(field, degree));
    TRY(cut_field_highest(field, count, MAX(rounds, 1)));
    return measure(run);
}

static Status keep_to_part(Run *run, size_t part, size_t parts) {
    Field *field = run->field;
    TRY(fill_by_degree(field));
    TRY(bound_by_matching(field));
    const size_t steps = parts * PART_OVERLAP, first = part * PART_OVERLAP, last = first + PART_OVERLAP;
    const VertexRange all = store_all(field->store);
    const VertexRange range = {store_split(field->store, all, first - (first > 0), steps).begin,
                               store_split(field->store, all, MIN(last, steps - 1), steps).end};
    for (Vertex v = 0; v < all.end; v++)
        if (!range_has(range, v)) bits_remove(field->alive, v);
    field->is_exact = false;
    TRY(field_block_neighbours(field));
    return measure(run);
}

/* Moves the deadline forward by the passes that must follow it. */
static void reserve_time(const Run *run) {
    const Field *field = run->field;
    const uint64_t reviving = field->is_exact ? 0 : run->level->input->header.blocks_end;
    field->effort->deadline -= run->seconds_per_byte * (double)(field->store->header.blocks_end + reviving);
}

/* For an algorithm that cannot work out of core: gives up threads until the live part fits. */
static Status insist_on_memory(Run *run) {
    Field *field = run->field;
    Context *context = field->context;
    while (!fits(run) && field_is_running(field)) {
        const bool is_last_try = context->threads == 1;
        context->threads = MAX(context->threads / 2, 1);
        scanner_pool_close(field->pool);
        TRY(scanner_pool_open(context, field->store, field->pool));
        TRY(census_take(field->pool, field->alive, &run->census));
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

static Status search_in_memory(Run *run, const Improvement *improvement) {
    Field *field = run->field;
    if (!run->algorithm->is_portfolio) TRY(bound_by_matching(field));
    reserve_time(run);
    field->has_answer = true;
    /* Given a set, the portfolio reduces before it searches, which suits a graph that has shrunk so far. */
    if (run->algorithm->is_portfolio && run->live_share < 1 - PROMISING_SHARE) {
        TRY(fill_by_degree(field));
        if (run->census.arcs > WORTH_STREAMING) TRY(prepare_field(field, improvement));
        if (!field_is_running(field)) return STATUS_OK;
    }
    return solve_live_part(field, &run->engine, &run->census, UNLIMITED_WORK);
}

static Status search(Run *run) {
    Field *field = run->field;
    const Improvement improvement = {run->engine, run->algorithm->stream_rules != STREAM_NOTHING,
                                     run->algorithm->is_portfolio, run->live_share};
    if (fits(run) && field_is_running(field)) return search_in_memory(run, &improvement);
    monitor_phase(field->context->monitor, "choosing a first set", 0);
    field->has_answer = true;
    const double start = clock_seconds();
    TRY(fill_by_degree(field));
    time_passes(run, start, FIRST_SET_PASSES);
    reserve_time(run);
    return improve_field(field, &improvement);
}

Status run_strategy(Level *level, const SolveSettings *settings, bool *out_of_core) {
    Field *field = &level->field;
    const Algorithm *algorithm = settings->algorithm;
    Run run = {.level = level,
               .field = field,
               .algorithm = algorithm,
               .live_share = 1,
               .parameters = *parameters_or_default(settings->parameters)};
    run.engine = (Engine){algorithm->solve, algorithm->bytes, &run.parameters};
    if (settings->allowed) memcpy(field->alive, settings->allowed, bits_bytes(field_vertices(field)));
    TRY(measure(&run));
    if (settings->parts > 1) TRY(keep_to_part(&run, settings->part, settings->parts));
    TRY(reduce(&run));
    TRY(cut(&run));
    TRY(shrink_if_it_pays(&run));
    if (!algorithm->out_of_core) TRY(insist_on_memory(&run));
    *out_of_core = !fits(&run);
    TRY(search(&run));
    if (field->is_exact) {
        level_lift(level);
        return STATUS_OK;
    }
    monitor_phase(field->context->monitor, "completing the set", 0);
    TRY(level_revive(level));
    if (settings->allowed) memcpy(field->alive, settings->allowed, bits_bytes(field_vertices(field)));
    return fill_in_order(field);
}
