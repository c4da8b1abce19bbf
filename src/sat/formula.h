/* A formula in conjunctive normal form. */
#pragma once

#include "base/effort.h"
#include "base/memory.h"

/* Twice its variable, plus one if it is negated. */
typedef uint32_t Literal;

static inline Literal literal_of(uint32_t variable, bool value) {
    return 2 * variable + !value;
}

static inline uint32_t variable_of(Literal literal) {
    return literal / 2;
}

static inline Literal negation(Literal literal) {
    return literal ^ 1;
}

/* `model` has a value for each variable. */
static inline bool literal_holds(const bool *model, Literal literal) {
    return model[variable_of(literal)] != literal % 2;
}

/* No clause is empty or has a variable twice. */
typedef struct {
    uint32_t variables, clauses;
    uint32_t *starts; /* clauses + 1 positions in `literals` */
    Literal *literals;
} Formula;

static inline uint32_t formula_length(const Formula *formula) {
    return formula->starts[formula->clauses];
}

static inline uint32_t clause_size(const Formula *formula, uint32_t clause) {
    return formula->starts[clause + 1] - formula->starts[clause];
}

/* Declares `item` and runs the next statement with it set to each of those from starts[index] on. */
#define FOR_LISTED(item, items, starts, index)                                                               \
    for (uint32_t item, item##_at = (starts)[index], item##_end = (starts)[(index) + 1];                     \
         item##_at < item##_end && ((item) = (items)[item##_at], true); item##_at++)

#define FOR_LITERALS(literal, formula, clause)                                                               \
    FOR_LISTED (literal, (formula)->literals, (formula)->starts, clause)

/* An empty formula of this capacity. Leaves a failure in the arena's status. */
Formula formula_open(Arena *arena, size_t clauses, size_t length);

/* Makes a clause of the `size` literals that have been written after the last one. */
void formula_end_clause(Formula *formula, uint32_t size);
void formula_add_clause(Formula *formula, const Literal *literals, uint32_t size);

/* The clauses of each literal. */
typedef struct {
    uint32_t *starts, *clauses;
} Occurrences;

size_t occurrences_bytes(const Formula *formula);

/* Room for those of the formula, or of a shorter one. Leaves a failure in the arena's status. */
Occurrences occurrences_open(Arena *arena, const Formula *formula);
void occurrences_list(Occurrences *occurrences, const Formula *formula);

static inline uint32_t occurrence_count(const Occurrences *occurrences, Literal literal) {
    return occurrences->starts[literal + 1] - occurrences->starts[literal];
}

#define FOR_OCCURRENCES(clause, occurrences, literal)                                                        \
    FOR_LISTED (clause, (occurrences)->clauses, (occurrences)->starts, literal)
