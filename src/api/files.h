/* Looks over a call's files before any work, so that a bad path fails at once and no input is lost. */
#pragma once

#include "api/job.h"

enum { MAX_OUTPUTS = 4 };

/* NULL where there is none. */
typedef struct {
    const char *graph;
    TextList sets;
    const char *outputs[MAX_OUTPUTS];
} CallFiles;

/* Requires that the sets can be read, that the outputs can be written and are neither inputs nor one
 * another under any name, and chooses the folder for scratch. */
Status files_prepare(mis_job *job, const CallFiles *files);
