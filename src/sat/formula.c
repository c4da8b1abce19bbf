#include "sat/formula.h"

#include <assert.h>
#include <string.h>

Formula formula_open(Arena *arena, size_t clauses, size_t length) {
    Formula formula = {0};
    formula.starts = ARENA_ARRAY(arena, uint32_t, clauses + 1);
    formula.literals = ARENA_ARRAY(arena, Literal, length);
    return formula;
}

void formula_end_clause(Formula *formula, uint32_t size) {
    assert(size > 0);
    const uint32_t end = formula_length(formula) + size;
    formula->starts[++formula->clauses] = end;
}

void formula_add_clause(Formula *formula, const Literal *literals, uint32_t size) {
    memcpy(formula->literals + formula_length(formula), literals, size * sizeof *literals);
    formula_end_clause(formula, size);
}

static size_t start_count(const Formula *formula) {
    return (size_t)2 * formula->variables + 2;
}

size_t occurrences_bytes(const Formula *formula) {
    return (start_count(formula) + formula_length(formula)) * sizeof(uint32_t) + 8 * KIB;
}

Occurrences occurrences_open(Arena *arena, const Formula *formula) {
    Occurrences occurrences;
    occurrences.starts = ARENA_ARRAY(arena, uint32_t, start_count(formula));
    occurrences.clauses = ARENA_ARRAY(arena, uint32_t, formula_length(formula));
    return occurrences;
}

void occurrences_list(Occurrences *occurrences, const Formula *formula) {
    uint32_t *starts = occurrences->starts;
    memset(starts, 0, start_count(formula) * sizeof *starts);
    for (uint32_t i = 0; i < formula_length(formula); i++) starts[formula->literals[i] + 2]++;
    for (Literal literal = 0; literal < 2 * formula->variables; literal++)
        starts[literal + 2] += starts[literal + 1];
    for (uint32_t clause = 0; clause < formula->clauses; clause++)
        FOR_LITERALS (literal, formula, clause) occurrences->clauses[starts[literal + 1]++] = clause;
}
