/* Decides whether some set meets the bound by taking a vertex from each clique of a tight partition, or from
 * all but a few. If one does it is a best set, and if none does the bound falls and the question is asked
 * again. */
#pragma once

#include "graph/task.h"
#include "sat/encoding.h"
#include "sat/flipping.h"
#include "sat/learning.h"

typedef struct {
    Arena arena, solver_arena;
    CliquePartition partition;
    Weight sought;            /* the bound when the formula was made */
    Weight settled_weight;    /* of the set, in the components that the partition leaves out */
    Formula formula, removed; /* after its variables have been eliminated, and what that took out */
    bool *model;
    Literal *literals; /* of the vertices */
    Learner *learner;  /* NULL if there is nothing to decide, or no memory */
    Flipper *flipper;  /* NULL if cliques may be missed, since it is no good at counting */
} CoverSearch;

/* For a task without weights, whose set is a best one in the components of `is_settled`, which may be NULL.
 * Looks for a partition that is about as tight as the task's bound. The search must not be moved, and is to
 * be closed even after a failure. */
Status cover_search_open(Task *task, const bool *is_settled, CoverSearch *search);
void cover_search_close(CoverSearch *search);

static inline bool cover_search_is_open(const CoverSearch *search) {
    return search->learner;
}

/* Goes on until the task's effort stops, or nothing is left to decide and it closes. */
Status cover_search_resume(CoverSearch *search, Task *task);
