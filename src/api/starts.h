/* The sets that a solve starts from: its checkpoint, and the initial sets. */
#pragma once

#include "api/constraining.h"
#include "record/checkpoint.h"

/* Reads and checks them all, and leaves their best combination in the job's set. `settings->has_initial`
 * says whether there was any. */
Status starts_gather(mis_job *job, const Constraints *constraints, const CheckpointSubject *subject,
                     SolveSettings *settings);
