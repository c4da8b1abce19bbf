/* Decides whether some set takes a vertex from each clique of a tight partition. If one does it is a best
 * set, and if none does the bound falls. */
#pragma once

#include "graph/task.h"
#include "sat/flipping.h"
#include "sat/learning.h"

typedef struct {
    Arena arena;
    CliquePartition partition;
    Weight settled_weight; /* of the set, in the components that the partition leaves out */
    Formula formula;
    Literal *literals; /* of the vertices */
    Learner *learner;  /* NULL if there is nothing to decide, or no memory */
    Flipper *flipper;
} CoverSearch;

/* For a task without weights, whose set is a best one in the components of `is_settled`, which may be NULL.
 * Looks for a partition that is as tight as the task's bound. The search must not be moved, and is to be
 * closed even after a failure. */
Status cover_search_open(Task *task, const bool *is_settled, CoverSearch *search);
void cover_search_close(CoverSearch *search);

static inline bool cover_search_is_open(const CoverSearch *search) {
    return search->learner;
}

/* Goes on until the task's effort stops, or it has the answer and closes. */
Status cover_search_resume(CoverSearch *search, Task *task);
