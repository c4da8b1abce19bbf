#include "api/recorder.h"

#include "api/files.h"
#include "api/sets.h"
#include "record/plot.h"
#include "sets/set_file.h"
#include "solve/completion.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* Checkpoints come early in a young run, and then ever less often, up to the interval. */
static const double FIRST_CHECKPOINT_SECONDS = 0.5;

static void schedule_checkpoint(Recorder *recorder) {
    const mis_job *job = recorder->job;
    const double wait = fmax(job_seconds(job), FIRST_CHECKPOINT_SECONDS);
    recorder->next_save = clock_seconds() + fmin(wait, job->options.checkpoint_interval);
}

Status recorder_open(Recorder *recorder, mis_job *job, const SolveSettings *settings,
                     const Shortlist *shortlist, const CheckpointSubject *subject) {
    recorder->job = job;
    recorder->settings = settings;
    recorder->shortlist = shortlist;
    recorder->subject = *subject;
    recorder->trace.scale = job->scale;
    recorder->saved = -1;
    recorder->next_save = job->start + fmin(FIRST_CHECKPOINT_SECONDS, job->options.checkpoint_interval);
    /* With the store's name taken off, the solver is left the same memory wherever the graph lies. */
    const size_t share = sets_least_bytes(&job->options, subject->vertices) - strlen(job->store.name);
    TRY(context_fork(&job->context, share, 1, &recorder->context));
    monitor_init(&recorder->monitor);
    recorder->monitor.on_notice = job->monitor.on_notice;
    recorder->monitor.user = job->monitor.user;
    recorder->context.monitor = &recorder->monitor;
    return STATUS_OK;
}

Status recorder_close(Recorder *recorder, Status status) {
    return context_join(&recorder->job->context, &recorder->context, status);
}

static Status first_failure(Status earlier, Status later) {
    return earlier == STATUS_OK ? later : earlier;
}

static bool is_due(const char *path, bool at_end) {
    return path && (at_end || !output_is_stream(path));
}

static Status write_trace(Recorder *recorder) {
    Output output;
    TRY(output_open(&recorder->context, recorder->job->options.trace, &output));
    return output_finish(&output, trace_write_csv(&recorder->trace, &output));
}

static Status write_plot(Recorder *recorder) {
    const mis_job *job = recorder->job;
    char quantity[64];
    snprintf(quantity, sizeof quantity, "%s %s", mis_option_choice("problem", job->options.problem, NULL),
             recorder->subject.weighted ? "weight" : "size");
    Output output;
    TRY(output_open(&recorder->context, job->options.plot, &output));
    return output_finish(&output, plot_write_svg(&recorder->trace, job->source, quantity, &output));
}

static Status write_history(Recorder *recorder, bool at_end) {
    const Options *options = &recorder->job->options;
    const Status status = is_due(options->trace, at_end) ? write_trace(recorder) : STATUS_OK;
    return first_failure(status, is_due(options->plot, at_end) ? write_plot(recorder) : STATUS_OK);
}

static bool beats_checkpoint(const Recorder *recorder, Weight weight) {
    if (recorder->saved < 0) return true;
    return recorder->subject.problem == PROBLEM_VERTEX_COVER ? weight < recorder->saved
                                                             : weight > recorder->saved;
}

static Status write_checkpoint(Recorder *recorder, Weight weight, const Bits *set) {
    const char *path = recorder->job->options.checkpoint;
    if (!path || (weight != recorder->saved && !beats_checkpoint(recorder, weight))) return STATUS_OK;
    const Status status = checkpoint_write(&recorder->context, path, &recorder->subject, set);
    if (status == STATUS_OK) recorder->saved = weight;
    schedule_checkpoint(recorder);
    return status;
}

/* The set is still in memory, and the disk may have room again later. */
static void carry_on(Recorder *recorder, Status status) {
    if (status == STATUS_OK) return;
    monitor_notice(&recorder->job->monitor, "%s; the run goes on", recorder->context.message);
    context_recover(&recorder->context);
}

static void complement_if(const mis_job *job, bool condition) {
    if (condition) bits_complement(job->set, job->store.header.vertices);
}

static Status write_final_set(Recorder *recorder) {
    mis_job *job = recorder->job;
    complement_if(job, sets_need_flipping(&job->options));
    const Status status = files_write_final_set(&recorder->context, job);
    complement_if(job, sets_need_flipping(&job->options));
    return status;
}

static Status write_completed_set(Recorder *recorder) {
    const mis_job *job = recorder->job;
    const Problem problem = recorder->subject.problem;
    TRY(complete_set(&recorder->context, &job->store, problem == PROBLEM_CLIQUE, recorder->settings->allowed,
                     job->set));
    TRY(shortlist_complete(&recorder->context, &job->store, recorder->shortlist, job->set,
                           &(ShortlistGain){0}));
    complement_if(job, problem == PROBLEM_VERTEX_COVER && !sets_need_flipping(&job->options));
    return sets_write(&recorder->context, job, job->set);
}

/* Only a maximal set may be written, and the search must get its own back unchanged. The budget has no room
 * for a copy, so that waits on disk. The run ends only if it cannot be read again. */
static Status write_passing_set(Recorder *recorder) {
    const mis_job *job = recorder->job;
    const size_t size = bits_bytes(job->store.header.vertices);
    Scratch copy = {0};
    Status status = scratch_open(&recorder->context, &copy);
    if (status == STATUS_OK) status = scratch_append(&copy, job->set, size, NULL);
    const bool has_copy = status == STATUS_OK;
    carry_on(recorder, has_copy ? write_completed_set(recorder) : status);
    status = has_copy ? scratch_read_at(&copy, 0, job->set, size) : STATUS_OK;
    scratch_close(&copy);
    return status;
}

static Status save(Recorder *recorder, Weight weight) {
    mis_job *job = recorder->job;
    const bool is_cover = recorder->subject.problem == PROBLEM_VERTEX_COVER,
               is_asked_for = job->listener.wants_save;
    job->listener.wants_save = false;
    job->monitor.save_due = false;
    complement_if(job, is_cover);
    carry_on(recorder, write_checkpoint(recorder, weight, job->set));
    complement_if(job, is_cover);
    if (!is_asked_for) return STATUS_OK;
    carry_on(recorder, write_history(recorder, false));
    return is_due(job->options.output, false) ? write_passing_set(recorder) : STATUS_OK;
}

/* Takes the search's bound on independent sets, and gives the whole graph's in the problem's own terms. */
static Weight whole_bound(const Recorder *recorder, Weight bound) {
    const StoreHeader *graph = &recorder->job->store.header;
    const Weight total = recorder->subject.weighted ? graph->total_weight : graph->vertices;
    return solve_own_weight(graph, recorder->settings,
                            bound + MIN(recorder->shortlist->slack, MAX(total - bound, 0)));
}

Status recorder_read(void *state, const Incumbent *incumbent, const void *set) {
    Recorder *recorder = state;
    mis_job *job = recorder->job;
    assert(!set || set == job->set);
    const Weight weight = solve_own_weight(&job->store.header, recorder->settings, incumbent->weight),
                 bound = whole_bound(recorder, incumbent->bound);
    job->monitor.best = weight;
    job->monitor.bound = bound;
    trace_add(&recorder->trace, (TracePoint){job_seconds(job), weight, bound});
    if (set) TRY(save(recorder, weight));
    job->save_at =
        job->options.checkpoint && beats_checkpoint(recorder, weight) ? recorder->next_save : INFINITY;
    return STATUS_OK;
}

Status recorder_complete(Recorder *recorder, SolveResult *result) {
    const mis_job *job = recorder->job;
    if (!recorder->shortlist->aside) return STATUS_OK;
    const bool is_cover = recorder->subject.problem == PROBLEM_VERTEX_COVER;
    ShortlistGain gain;
    complement_if(job, is_cover);
    TRY(shortlist_complete(&recorder->context, &job->store, recorder->shortlist, job->set, &gain));
    complement_if(job, is_cover);
    result->size = is_cover ? result->size - gain.size : result->size + gain.size;
    result->weight += is_cover ? -gain.weight : gain.weight;
    result->bound =
        whole_bound(recorder, solve_own_weight(&job->store.header, recorder->settings, result->bound));
    if (result->stop == STOP_OPTIMAL && result->weight != result->bound) result->stop = STOP_NONE;
    return STATUS_OK;
}

/* The checkpoint goes first: it is the quickest to write, and a kill may be on its way. */
Status recorder_finish(Recorder *recorder, const SolveResult *result) {
    mis_job *job = recorder->job;
    trace_end(&recorder->trace, (TracePoint){job_seconds(job), result->weight, result->bound});
    monitor_phase(&job->monitor, "writing", 0);
    monitor_poll(&job->monitor);
    Status status = write_checkpoint(recorder, result->weight, job->set);
    if (job->options.output) status = first_failure(status, write_final_set(recorder));
    return first_failure(status, write_history(recorder, true));
}

double recorder_writing_seconds(const mis_job *job) {
    static const double SYNC_SECONDS = 0.004;
    static const double SECONDS_PER_VERTEX[SET_FORMATS] = {
        [SET_IDS] = 25e-9, [SET_FLAGS] = 8e-9, [SET_BITS] = 1e-9, [SET_PACE] = 25e-9};
    const Options *options = &job->options;
    const double vertices = job->store.header.vertices;
    double seconds = SYNC_SECONDS * (1 + !!options->trace + !!options->plot);
    if (options->checkpoint) seconds += SYNC_SECONDS + SECONDS_PER_VERTEX[SET_BITS] * vertices;
    if (options->output) seconds += SYNC_SECONDS + SECONDS_PER_VERTEX[options->set_format] * vertices;
    return seconds;
}
