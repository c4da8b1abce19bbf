#include "api/starts.h"

#include "api/sets.h"
#include "groups/implicit.h"
#include "groups/twins.h"

typedef struct {
    mis_job *job;
    const Constraints *constraints;
    const CheckpointSubject *subject;
    SolveSettings *settings;
} Starts;

typedef Status StartReader(const Starts *starts, const char *path, Bits *set);

static Status require_valid(const Starts *starts, const char *path, Bits *set, SetReport *report) {
    mis_job *job = starts->job;
    const bool is_cover = starts->settings->problem == PROBLEM_VERTEX_COVER;
    GroupChoices choices;
    TRY(implicit_find_chosen(&job->context, &job->store, set, is_cover, &choices));
    Vertex twins[2];
    TRY(twins_fold(&job->context, &job->store, set, is_cover, twins));
    TRY(check_set(&job->context, &job->store, starts->settings->problem, starts->settings->weighted, set,
                  report));
    sets_add_offenders(report, twins);
    sets_add_offenders(report, choices.pair);
    shortlist_narrow(&starts->constraints->shortlist, job->store.header.vertices, is_cover, set);
    starts->settings->is_initial_maximal = report->maximal && !starts->constraints->allowed;
    return report->valid ? STATUS_OK : sets_refuse(job, path, report);
}

/* One that goes against the constraints is refused, since adapting it would overwrite another run's work. */
static Status read_checkpoint(const Starts *starts, const char *path, Bits *set) {
    mis_job *job = starts->job;
    SetReport report;
    TRY(checkpoint_read(&job->context, path, starts->subject, set));
    TRY(require_valid(starts, path, set, &report));
    TRY(constraints_check_checkpoint(job, starts->constraints, path, set));
    char weight[WEIGHT_TEXT_CAPACITY];
    results_add_weight(&job->results, "resumed_from", job->scale, report.weight);
    monitor_notice(&job->monitor, "resuming from %s, at %s", path,
                   scale_text(job->scale, report.weight, weight));
    return STATUS_OK;
}

static Status read_initial(const Starts *starts, const char *path, Bits *set) {
    SetReport report;
    TRY(sets_read(starts->job, path, set));
    TRY(require_valid(starts, path, set, &report));
    constraints_adapt(starts->job, starts->constraints, path, set);
    return STATUS_OK;
}

static Status add_start(const Starts *starts, StartReader *read, const char *path) {
    mis_job *job = starts->job;
    if (!starts->settings->has_initial) {
        starts->settings->has_initial = true;
        return read(starts, path, job->set);
    }
    Arena arena = arena_open(&job->context);
    Bits *other = bits_allocate(&arena, job->store.header.vertices);
    TRY(arena.status);
    Status status = read(starts, path, other);
    if (status == STATUS_OK)
        status = solve_combine(&job->context, &job->store, starts->settings, job->set, other);
    starts->settings->is_initial_maximal = false;
    return arena_finish(&arena, status);
}

Status starts_gather(mis_job *job, const Constraints *constraints, const CheckpointSubject *subject,
                     SolveSettings *settings) {
    const Options *options = &job->options;
    const Starts starts = {job, constraints, subject, settings};
    settings->has_initial = false;
    if (options->checkpoint && checkpoint_exists(options->checkpoint))
        TRY(add_start(&starts, read_checkpoint, options->checkpoint));
    for (size_t i = 0; i < options->initial.count; i++)
        TRY(add_start(&starts, read_initial, options->initial.texts[i]));
    return STATUS_OK;
}
