#include "solve/solve.h"

#include "clique/clique.h"
#include "solve/algorithms.h"
#include "solve/strategy.h"

#include <string.h>

static Weight total_weight(const StoreHeader *graph, const SolveSettings *settings) {
    return settings->weighted && graph->sections[SECTION_WEIGHTS].offset ? graph->total_weight
                                                                         : graph->vertices;
}

Weight solve_own_weight(const StoreHeader *graph, const SolveSettings *settings, Weight weight) {
    return settings->problem == PROBLEM_VERTEX_COVER ? total_weight(graph, settings) - weight : weight;
}

static Status solve_independent(Context *context, const Store *store, const SolveSettings *settings,
                                Effort *effort, Incumbent *incumbent, Bits *set, bool *out_of_core) {
    const bool is_cover = settings->problem == PROBLEM_VERTEX_COVER;
    if (!settings->has_initial)
        memset(set, 0, bits_bytes(store->header.vertices));
    else if (is_cover)
        bits_complement(set, store->header.vertices);
    const Status status = run_strategy(context, store, settings, effort, incumbent, set, out_of_core);
    if (is_cover) bits_complement(set, store->header.vertices);
    return status;
}

static CliqueSettings clique_settings(const StoreHeader *graph, const SolveSettings *settings) {
    return (CliqueSettings){.solve = settings->algorithm->solve,
                            .bytes = settings->algorithm->bytes,
                            .parameters = settings->parameters,
                            .is_published = !settings->algorithm->is_portfolio,
                            .weighted = settings->weighted && graph->sections[SECTION_WEIGHTS].offset,
                            .allowed = settings->allowed,
                            .has_initial = settings->has_initial,
                            .seed = settings->seed};
}

static Status solve_clique(Context *context, const Store *store, const SolveSettings *settings,
                           Effort *effort, Incumbent *incumbent, Bits *set, bool *out_of_core) {
    if (settings->parts > 1)
        return FAIL(context, STATUS_USAGE, "cliques do not combine, so --part does not apply to them");
    const CliqueSettings clique = clique_settings(&store->header, settings);
    return clique_solve(context, store, &clique, effort, incumbent, set, out_of_core);
}

static size_t least_bytes(const StoreHeader *graph, const SolveSettings *settings, unsigned threads) {
    if (settings->problem == PROBLEM_CLIQUE)
        return clique_least_bytes(graph, clique_settings(graph, settings).weighted, threads);
    const Algorithm *algorithm = settings->algorithm;
    const size_t loading = loading_bytes(graph, settings, threads),
                 streaming = streaming_bytes(graph->vertices, threads);
    return algorithm->out_of_core || algorithm->stream_rules != STREAM_NOTHING ? streaming
                                                                               : MAX(loading, streaming);
}

size_t solve_least_bytes(const StoreHeader *graph, const SolveSettings *settings) {
    return least_bytes(graph, settings, 1);
}

size_t solve_ample_bytes(const StoreHeader *graph, const SolveSettings *settings, unsigned threads) {
    const CliqueSettings clique = clique_settings(graph, settings);
    if (settings->problem == PROBLEM_CLIQUE) return clique_ample_bytes(graph, &clique, threads);
    return MAX(loading_bytes(graph, settings, threads), streaming_bytes(graph->vertices, threads));
}

Status solve(Context *context, const Store *store, const SolveSettings *settings, Bits *set,
             SolveResult *result) {
    *result = (SolveResult){0};
    if (settings->weighted && !settings->algorithm->weighted)
        return FAIL(context, STATUS_USAGE, "%s has no weighted form; drop --weighted or use --algorithm auto",
                    settings->algorithm->name);
    const StoreHeader *graph = &store->header;
    Effort effort = effort_start(context->monitor, settings->work_limit, settings->deadline);
    Incumbent incumbent = incumbent_start(context->monitor, total_weight(graph, settings));
    incumbent.read = settings->read;
    incumbent.reader = settings->reader;
    if (settings->has_target) incumbent.target = solve_own_weight(graph, settings, settings->target);

    const bool is_clique = settings->problem == PROBLEM_CLIQUE;
    const unsigned threads = context->threads;
    while (context->threads > 1 && least_bytes(graph, settings, context->threads) > memory_available(context))
        context->threads--;
    const Uncredited before = incumbent_begin_method(&incumbent, &effort);
    const Status status = (is_clique ? solve_clique : solve_independent)(
        context, store, settings, &effort, &incumbent, set, &result->out_of_core);
    incumbent_end_method(&incumbent, &effort, settings->algorithm->name, before);
    context->threads = threads;

    const StopReason verdict = incumbent_verdict(&incumbent);
    result->size = bits_count(set, graph->vertices);
    result->weight = solve_own_weight(graph, settings, incumbent.weight);
    result->bound = solve_own_weight(graph, settings, incumbent.bound);
    result->stop = verdict != STOP_NONE ? verdict : effort.stop != STOP_NONE ? effort.stop : STOP_STALLED;
    result->work = effort.work;
    result->method_count = incumbent.method_count;
    memcpy(result->methods, incumbent.methods, sizeof result->methods);
    return status;
}
