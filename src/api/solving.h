#pragma once

#include "api/job.h"

/* What mis_solve takes of the budget beside the open store: at least, and to hold the whole graph. */
size_t solving_least_bytes(const mis_job *job, const StoreHeader *graph);
size_t solving_ample_bytes(const mis_job *job, const StoreHeader *graph, unsigned threads);
