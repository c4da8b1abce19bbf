/* Follows a solve: traces it, and writes the files that the options name, on the way and at the end. */
#pragma once

#include "api/job.h"
#include "groups/shortlist.h"
#include "record/checkpoint.h"
#include "record/trace.h"

typedef struct {
    mis_job *job;
    const SolveSettings *settings;
    const Shortlist *shortlist;
    Trace trace;
    CheckpointSubject subject;

    /* Writing has its own share of the budget, and its own monitor, on which nobody asks it to stop. */
    Context context;
    Monitor monitor;

    Weight saved;     /* the weight of the set in the checkpoint; negative for none */
    double next_save; /* the earliest time for the next periodic checkpoint */
} Recorder;

/* The recorder is zeroed. Close it once this has succeeded. */
Status recorder_open(Recorder *recorder, mis_job *job, const SolveSettings *settings,
                     const Shortlist *shortlist, const CheckpointSubject *subject);
Status recorder_close(Recorder *recorder, Status status);

/* The incumbent's reader; `state` is the recorder. A failure to write is only a notice. */
IncumbentReader recorder_read;

/* Makes the search's set and result those of the whole graph, with the members that were set aside. */
Status recorder_complete(Recorder *recorder, SolveResult *result);

/* Writes every file from the job's set, whatever becomes of the others, and returns the first failure. */
Status recorder_finish(Recorder *recorder, const SolveResult *result);

/* About how long recorder_finish takes. */
double recorder_writing_seconds(const mis_job *job);
