/* Conflict-driven clause learning, in a fixed amount of memory. */
#pragma once

#include "sat/formula.h"

typedef struct Learner Learner;

typedef enum { SAT_UNKNOWN, SAT_SATISFIABLE, SAT_UNSATISFIABLE } SatAnswer;

size_t learner_bytes(const Formula *formula);

/* Leaves a failure in the arena's status. */
Learner *learner_open(Arena *arena, const Formula *formula);

/* Goes on until it has an answer or the effort stops. */
SatAnswer learner_search(Learner *learner, Effort *effort);

/* After SAT_SATISFIABLE. */
const bool *learner_model(const Learner *learner);
