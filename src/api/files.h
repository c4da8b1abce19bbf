/* Guards a call's files: a bad path fails before any work, and neither an input nor a set is lost. */
#pragma once

#include "api/job.h"

enum { MAX_OUTPUTS = 5 };

/* NULL where there is none. */
typedef struct {
    const char *graph;
    TextList sets;
    const char *outputs[MAX_OUTPUTS];
    const char *lists[2]; /* of vertices to include and to exclude */
} CallFiles;

/* Requires that the sets can be read, that the outputs can be written and are neither inputs nor one
 * another under any name, and chooses the folder for scratch. */
Status files_prepare(mis_job *job, const CallFiles *files);

/* Writes the job's set, as it stands, to the job's output. If that fails, the set goes to a new file in the
 * first of a few folders that takes it, as a bitmap if need be, and the message and the results say where. */
Status files_write_final_set(Context *context, mis_job *job);
