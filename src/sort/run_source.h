/* A set of runs as a source of lists. */
#pragma once

#include "sort/lists.h"
#include "sort/runs.h"

typedef struct {
    ListSource source;
    RunSet *set;
    size_t runs;
} RunSource;

/* Its `least_reader_bytes`. */
size_t run_source_least_bytes(void);

/* No more runs may be added to the set. The source needs no closing. */
Status run_source_open(RunSet *set, RunSource *source);
