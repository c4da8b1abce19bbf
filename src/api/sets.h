/* A job's sets as files, and their checking, in the problem and the format that its options name. */
#pragma once

#include "api/job.h"
#include "solve/check.h"

/* What reading, checking or writing a set takes on one thread, beside the set. */
size_t sets_least_bytes(const Options *options, Vertex vertices);

/* PACE's format holds a cover as the complement of the set in memory, so a cover must be flipped for it. */
bool sets_need_flipping(const Options *options);

Status sets_read(mis_job *job, const char *path, Bits *set);

/* Writes the set as it is, without flipping, to the job's output. */
Status sets_write(Context *context, const mis_job *job, const Bits *set);

/* Fails as bad input, in words that name the offending pair of the set called `name`. */
Status sets_refuse(mis_job *job, const char *name, const SetReport *report);

/* Makes the report invalid on account of an edge that the stored lists lack, unless `pair` is NO_VERTEX. */
void sets_add_offenders(SetReport *report, const Vertex pair[2]);
