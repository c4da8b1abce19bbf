#include "api/recorder.h"

#include "api/plot.h"
#include "api/sets.h"
#include "sets/set_file.h"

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

Status recorder_open(Recorder *recorder, mis_job *job, const CheckpointSubject *subject) {
    recorder->job = job;
    recorder->subject = *subject;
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

/* Only a maximal set may be written, and only a solver that stops is sure to give one. */
static Status write_passing_set(Recorder *recorder, const Bits *set) {
    mis_job *job = recorder->job;
    if (!is_due(job->options.output, false)) return STATUS_OK;
    SetReport report;
    TRY(check_set(&recorder->context, &job->store, recorder->subject.problem, false, set, &report));
    if (report.valid && report.maximal && !sets_need_flipping(&job->options))
        return sets_write(&recorder->context, job, set);
    recorder->needs_restart = true;
    job->monitor.cancelled = true;
    return STATUS_OK;
}

static Status on_report(void *state, Weight weight, Weight bound, const Bits *set) {
    Recorder *recorder = state;
    mis_job *job = recorder->job;
    job->monitor.best = weight;
    job->monitor.bound = bound;
    trace_add(&recorder->trace, (TracePoint){job_seconds(job), weight, bound});
    if (set) {
        carry_on(recorder, write_checkpoint(recorder, weight, set));
        if (job->listener.wants_save) {
            carry_on(recorder, write_history(recorder, false));
            carry_on(recorder, write_passing_set(recorder, set));
        }
        job->listener.wants_save = false;
        job->monitor.save_due = false;
    }
    job->save_at =
        job->options.checkpoint && beats_checkpoint(recorder, weight) ? recorder->next_save : INFINITY;
    return STATUS_OK;
}

SolveWatcher recorder_watcher(Recorder *recorder) {
    return (SolveWatcher){on_report, recorder};
}

static Status write_own_set(Recorder *recorder) {
    mis_job *job = recorder->job;
    const bool flip = sets_need_flipping(&job->options);
    if (flip) bits_complement(job->set, job->store.header.vertices);
    const Status status = sets_write(&recorder->context, job, job->set);
    if (flip) bits_complement(job->set, job->store.header.vertices);
    return status;
}

/* The checkpoint goes first: it is the quickest to write, and a kill may be on its way. */
static Status write_all(Recorder *recorder, const SolveResult *result, bool at_end) {
    mis_job *job = recorder->job;
    monitor_phase(&job->monitor, "writing", 0);
    monitor_poll(&job->monitor);
    Status status = write_checkpoint(recorder, result->weight, job->set);
    if (is_due(job->options.output, at_end)) status = first_failure(status, write_own_set(recorder));
    return first_failure(status, write_history(recorder, at_end));
}

Status recorder_finish(Recorder *recorder, const SolveResult *result) {
    trace_end(&recorder->trace, (TracePoint){job_seconds(recorder->job), result->weight, result->bound});
    return write_all(recorder, result, true);
}

void recorder_pause(Recorder *recorder, const SolveResult *result) {
    carry_on(recorder, write_all(recorder, result, false));
    recorder->needs_restart = false;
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
