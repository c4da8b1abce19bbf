/* Bounded variable elimination (Eén and Biere). Above all it undoes the textbook reduction to clauses of
 * three literals, which splits the longer clauses and pads the shorter ones. */
#pragma once

#include "sat/formula.h"

/* What eliminate_variables needs at once. */
size_t elimination_bytes(const Formula *formula);

/* Replaces the formula by one that is no longer, and is satisfiable exactly if it was. Variables keep their
 * numbers. `removed` gets the clauses that extend_model needs, and lives in the arena. */
Status eliminate_variables(Arena *arena, Formula *formula, Effort *effort, Formula *removed);

/* Turns a model of the formula after elimination into one of the formula before. */
void extend_model(const Formula *removed, bool *model);
