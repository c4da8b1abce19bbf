/* probSAT (Balint and Schoening): flips a variable of a false clause, the likelier the fewer clauses that
 * breaks. It finds models of random formulas far sooner than clause learning does, and proves nothing. */
#pragma once

#include "base/random.h"
#include "sat/formula.h"

typedef struct Flipper Flipper;

size_t flipper_bytes(const Formula *formula);

/* Leaves a failure in the arena's status. */
Flipper *flipper_open(Arena *arena, const Formula *formula, uint64_t seed);

/* Goes on until it has a model, which it returns, or the effort stops. */
const bool *flipper_search(Flipper *flipper, Effort *effort);
