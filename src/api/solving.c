/* mis_solve: gathers the sets to start from, runs the solver, and reports. */
#include "api/solving.h"

#include "api/answers.h"
#include "api/opening.h"
#include "api/recorder.h"
#include "api/sets.h"
#include "api/starts.h"
#include "solve/algorithms.h"

#include <math.h>

static const char *const STOP_NAMES[] = {
    [STOP_NONE] = "finished",         [STOP_OPTIMAL] = "optimal",       [STOP_TARGET] = "target",
    [STOP_TIME_LIMIT] = "time-limit", [STOP_WORK_LIMIT] = "work-limit", [STOP_STALLED] = "stalled",
    [STOP_CANCELLED] = "interrupted"};

static SolveSettings settings_for(const Options *options) {
    return (SolveSettings){.algorithm = &ALGORITHMS[options->algorithm],
                           .parameters = &options->parameters,
                           .problem = (Problem)options->problem,
                           .weighted = options->weighted,
                           .seed = options->seed,
                           .work_limit = options->work_limit,
                           .deadline = INFINITY,
                           .has_target = !options->target.is_negative,
                           .has_initial = options->initial.count > 0,
                           .part = options->part.index,
                           .parts = options->part.count};
}

/* The set, the constraints, the recorder and its share. A second set, for combining, is gone before the
 * recorder comes. */
static size_t own_bytes(const mis_job *job, const StoreHeader *graph) {
    const size_t set = bits_bytes(graph->vertices) + 8 * KIB,
                 recording = sizeof(Recorder) + sets_least_bytes(&job->options, graph->vertices);
    const size_t starts = job->options.initial.count + (job->options.checkpoint != NULL);
    return set + constraints_bytes(&job->options, graph) + MAX(recording, starts > 1 ? set : 0);
}

size_t solving_least_bytes(const mis_job *job, const StoreHeader *graph) {
    const SolveSettings settings = settings_for(&job->options);
    const size_t searching = solve_least_bytes(graph, &settings),
                 assigning = answers_least_bytes(&job->options, graph->vertices);
    return own_bytes(job, graph) + MAX(searching, assigning);
}

size_t solving_ample_bytes(const mis_job *job, const StoreHeader *graph, unsigned threads) {
    const SolveSettings settings = settings_for(&job->options);
    return own_bytes(job, graph) + solve_ample_bytes(graph, &settings, threads);
}

static void add_methods(Results *results, WeightScale scale, const SolveResult *result) {
    if (!result->method_count) results_add_empty_list(results, "methods");
    for (size_t i = 0; i < result->method_count; i++) {
        const MethodTotal *method = &result->methods[i];
        results_add_text(results, results_key("methods", i, "name").text, method->name);
        results_add_integer(results, results_key("methods", i, "work").text, method->work);
        results_add_weight(results, results_key("methods", i, "gain").text,
                           (WeightScale){.exponent = scale.exponent}, method->gain);
    }
}

static void add_results(mis_job *job, const SolveSettings *settings, const SolveResult *result) {
    Results *results = &job->results;
    results_add_text(results, "problem", mis_option_choice("problem", settings->problem, NULL));
    results_add_flag(results, "weighted", settings->weighted);
    results_add_integer(results, "size", result->size);
    results_add_weight(results, "weight", job->scale, result->weight);
    results_add_weight(results, "bound", job->scale, result->bound);
    results_add_real(results, "gap",
                     fabs((double)(result->bound - result->weight)) /
                         fmax(fabs((double)(result->bound - job->scale.offset)), 1));
    results_add_flag(results, "optimal", result->weight == result->bound);
    results_add_text(results, "algorithm", settings->algorithm->name);
    results_add_integer(results, "seed", settings->seed);
    results_add_text(results, "stop", STOP_NAMES[result->stop]);
    results_add_integer(results, "work", result->work);
    results_add_flag(results, "out_of_core", result->out_of_core);
    results_add_text(results, "output", job->options.output);
    add_methods(results, job->scale, result);
}

static void notice_overrun(mis_job *job) {
    static const double TOLERATED_SHARE = 0.02, TOLERATED_SECONDS = 0.1;
    const double limit = job->options.time_limit, taken = job_seconds(job);
    if (limit < 0 || taken - limit <= limit * TOLERATED_SHARE + fmin(limit, TOLERATED_SECONDS)) return;
    monitor_notice(&job->monitor,
                   "the run overran its time limit of %g s by %.3f s, to read the graph and give a valid, "
                   "maximal set",
                   limit, taken - limit);
}

static Status record_search(mis_job *job, SolveSettings settings, const Shortlist *shortlist,
                            const CheckpointSubject *subject, Recorder *recorder) {
    TRY(recorder_open(recorder, job, &settings, shortlist, subject));
    settings.read = recorder_read;
    settings.reader = recorder;
    SolveResult result;
    Status status = solve(&job->context, &job->store, &settings, job->set, &result);
    if (status == STATUS_OK) status = recorder_complete(recorder, &result);
    if (status == STATUS_OK) {
        add_results(job, &settings, &result);
        status = recorder_finish(recorder, &result);
    }
    return recorder_close(recorder, status);
}

static Status check_usage(mis_job *job) {
    const Options *options = &job->options;
    if (options->part.count && !options->initial.count)
        return FAIL(&job->context, STATUS_USAGE, "--part needs the set to improve: give --initial");
    if (options->checkpoint && output_is_stream(options->checkpoint))
        return FAIL(&job->context, STATUS_USAGE, "%s: a checkpoint must be a regular file",
                    options->checkpoint);
    return answers_check_usage(job);
}

/* Writing takes its time out of the limit, but never more than half. */
static double search_deadline(const mis_job *job) {
    const double limit = job->options.time_limit;
    if (limit < 0) return INFINITY;
    return job->start + fmax(limit - recorder_writing_seconds(job) - answers_writing_seconds(job), limit / 2);
}

static Status solve_within(mis_job *job, const Constraints *constraints, bool weighted) {
    SolveSettings settings = settings_for(&job->options);
    settings.weighted = weighted;
    settings.allowed = constraints->allowed;
    settings.deadline = search_deadline(job);
    TRY(scale_of_problem(&job->context, &job->store, settings.problem, weighted, &job->scale));
    if (settings.has_target)
        settings.target = scale_target(job->scale, job->options.target, settings.problem);
    CheckpointSubject subject;
    TRY(checkpoint_subject(&job->context, &job->store, settings.problem, weighted, &subject));
    TRY(job_new_set(job));
    TRY(starts_gather(job, constraints, &subject, &settings));

    Arena arena = arena_open(&job->context);
    Recorder *recorder = ARENA_ARRAY(&arena, Recorder, 1);
    TRY(arena.status);
    return arena_finish(&arena, record_search(job, settings, &constraints->shortlist, &subject, recorder));
}

static Status solve_graph(mis_job *job, const char *graph) {
    const Options *options = &job->options;
    const CallFiles files = {
        .graph = graph,
        .sets = options->initial,
        .lists = {options->include, options->exclude},
        .outputs = {options->output, options->assign, options->checkpoint, options->trace, options->plot}};
    TRY(check_usage(job));
    TRY(job_open(job, files, solving_least_bytes));
    const bool weighted = job_is_weighted(job);
    Constraints constraints;
    Status status = constraints_open(job, weighted, NULL, &constraints);
    if (status == STATUS_OK) status = solve_within(job, &constraints, weighted);
    constraints_close(job, &constraints);
    TRY(status);
    TRY(answers_write_assignment(job));
    notice_overrun(job);
    return STATUS_OK;
}

mis_status mis_solve(mis_job *job, const char *graph) {
    job_begin(job);
    job_drop_set(job);
    const Status status = solve_graph(job, graph);
    /* A set that was found stays, even if it could not be written. */
    if (!results_find(&job->results, "size")) job_drop_set(job);
    return job_end(job, status);
}
