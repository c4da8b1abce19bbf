/* What is told about a job's set beyond its figures. */
#pragma once

#include "api/job.h"

/* Refuses --assign for a problem that has no assignment. */
Status answers_check_usage(mis_job *job);

/* What --assign needs of the budget once the search is over, and about how long it takes. 0 without it. */
size_t answers_least_bytes(const Options *options, Vertex vertices);
double answers_writing_seconds(const mis_job *job);

/* Writes the file that --assign names, if any. Runs to its end even after a request to stop. */
Status answers_write_assignment(mis_job *job);
