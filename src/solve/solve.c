#include "solve/solve.h"

#include "solve/algorithms.h"
#include "solve/clique.h"
#include "solve/strategy.h"

#include <string.h>

/* A cover is solved as the independent set that is its complement. */
typedef struct {
    const SolveSettings *settings;
    Level level;
    Weight total;
} Translation;

static bool is_cover(const SolveSettings *settings) {
    return settings->problem == PROBLEM_VERTEX_COVER;
}

static Weight translate_weight(const Translation *translation, Weight weight) {
    return is_cover(translation->settings) ? translation->total - weight : weight;
}

static void translate_set(const SolveSettings *settings, const Store *store, Bits *set) {
    if (is_cover(settings)) bits_complement(set, store->header.vertices);
}

static Status report(void *state, const Field *field, bool is_current) {
    const Translation *translation = state;
    const Level *level = &translation->level;
    const SolveWatcher *watcher = &translation->settings->watcher;
    if (!watcher->report || !field->has_answer) return STATUS_OK;
    const Weight weight = translate_weight(translation, field->weight),
                 bound = translate_weight(translation, field->bound);
    if (!is_current || !field->context->monitor->save_due)
        return watcher->report(watcher->state, weight, bound, NULL);
    level_lift(level);
    translate_set(translation->settings, level->input, level->input_set);
    const Status status = watcher->report(watcher->state, weight, bound, level->input_set);
    translate_set(translation->settings, level->input, level->input_set);
    return status;
}

static StopReason stop_reason(const Field *field) {
    if (field->weight >= field->bound) return STOP_OPTIMAL;
    if (field->weight >= field->target) return STOP_TARGET;
    return field->effort->stop == STOP_NONE ? STOP_STALLED : field->effort->stop;
}

static Status solve_independent(Context *context, const Store *store, const SolveSettings *settings,
                                Effort *effort, Bits *set, SolveResult *result) {
    if (settings->has_initial)
        translate_set(settings, store, set);
    else
        memset(set, 0, bits_bytes(store->header.vertices));
    Translation translation = {.settings = settings};
    Field *field = &translation.level.field;
    Status status = level_open(context, store, settings->weighted, effort, set, &translation.level);
    translation.total = field->bound;
    field->random = random_seeded(settings->seed);
    field->has_answer = settings->has_initial;
    field->on_report = report;
    field->state = &translation;
    if (settings->has_target) field->target = translate_weight(&translation, settings->target);
    if (status == STATUS_OK) status = run_strategy(&translation.level, settings, &result->out_of_core);
    level_close(&translation.level);
    translate_set(settings, store, set);
    result->size = bits_count(set, store->header.vertices);
    result->weight = translate_weight(&translation, field->weight);
    result->bound = translate_weight(&translation, field->bound);
    result->stop = stop_reason(field);
    result->work = effort->work;
    return status;
}

static size_t least_bytes(const StoreHeader *graph, const SolveSettings *settings, unsigned threads) {
    const Algorithm *algorithm = settings->algorithm;
    const size_t loading = loading_bytes(graph, settings, threads),
                 streaming = streaming_bytes(graph->vertices, threads);
    return algorithm->out_of_core || algorithm->stream_rules != STREAM_NOTHING ? streaming
                                                                               : MAX(loading, streaming);
}

size_t solve_least_bytes(const StoreHeader *graph, const SolveSettings *settings) {
    return settings->problem == PROBLEM_CLIQUE ? clique_least_bytes(graph, settings)
                                               : least_bytes(graph, settings, 1);
}

size_t solve_ample_bytes(const StoreHeader *graph, const SolveSettings *settings, unsigned threads) {
    if (settings->problem == PROBLEM_CLIQUE) return clique_ample_bytes(graph, settings, threads);
    return MAX(loading_bytes(graph, settings, threads), streaming_bytes(graph->vertices, threads));
}

Status solve(Context *context, const Store *store, const SolveSettings *settings, Bits *set,
             SolveResult *result) {
    *result = (SolveResult){0};
    if (settings->weighted && !settings->algorithm->weighted)
        return FAIL(context, STATUS_USAGE, "%s has no weighted form; drop --weighted or use --algorithm auto",
                    settings->algorithm->name);
    Effort effort = effort_start(context->monitor, settings->work_limit, settings->deadline);
    if (settings->problem == PROBLEM_CLIQUE)
        return clique_solve(context, store, settings, &effort, set, result);
    const unsigned threads = context->threads;
    while (context->threads > 1 &&
           least_bytes(&store->header, settings, context->threads) > memory_available(context))
        context->threads--;
    const Status status = solve_independent(context, store, settings, &effort, set, result);
    context->threads = threads;
    return status;
}
