/* A variable's clauses give way to their resolvents where those are no more and no longer. Each pass lists
 * the occurrences anew, and leaves to the next one any variable that has lost a clause since. */
#include "sat/elimination.h"

#include <assert.h>
#include <string.h>

static const struct {
    uint64_t most_pairs;   /* of clauses to resolve for one variable; with more they are seldom few enough */
    uint32_t worthwhile;   /* a pass that drops less than one clause in so many is the last */
    uint32_t removed_room; /* in lengths of the formula, since resolvents are removed in their turn */
} TUNING = {.most_pairs = 16, .worthwhile = 128, .removed_room = 2};

typedef struct {
    const Formula *formula;
    Formula next;     /* the resolvents, and at the end of a pass the clauses that stay */
    Formula *removed; /* each with the eliminated literal first */
    uint32_t removed_room;
    Occurrences occurrences;
    bool *is_gone;   /* of each clause */
    bool *is_marked; /* of each literal; false between resolutions */
    Work work;
} Eliminator;

size_t elimination_bytes(const Formula *formula) {
    const size_t length = formula_length(formula);
    return ((1 + 2 * TUNING.removed_room) * length + formula->clauses) * sizeof(uint32_t) +
           occurrences_bytes(formula) + formula->clauses + (size_t)2 * formula->variables + 32 * KIB;
}

/* Writes the resolvent after the last clause of the next formula, and returns its size, or 0 if it always
 * holds. */
static uint32_t resolve(Eliminator *eliminator, uint32_t variable, const uint32_t clauses[2]) {
    Literal *resolvent = eliminator->next.literals + formula_length(&eliminator->next);
    uint32_t size = 0;
    bool always_holds = false;
    for (unsigned i = 0; i < 2; i++)
        FOR_LITERALS (literal, eliminator->formula, clauses[i]) {
            eliminator->work += 2;
            if (variable_of(literal) == variable || eliminator->is_marked[literal]) continue;
            always_holds |= eliminator->is_marked[negation(literal)];
            eliminator->is_marked[literal] = true;
            resolvent[size++] = literal;
        }
    for (uint32_t i = 0; i < size; i++) eliminator->is_marked[resolvent[i]] = false;
    return always_holds ? 0 : size;
}

/* The length of the literal's clauses together, or UINT32_MAX if one has gone in this pass. */
static uint32_t length_around(const Eliminator *eliminator, Literal literal) {
    uint32_t length = 0;
    FOR_OCCURRENCES (clause, &eliminator->occurrences, literal) {
        if (eliminator->is_gone[clause]) return UINT32_MAX;
        length += clause_size(eliminator->formula, clause);
    }
    return length;
}

/* False if they pass either limit, or if one is empty, which is left for a solver to find. */
static bool add_resolvents(Eliminator *eliminator, Literal literal, uint32_t most_clauses,
                           uint32_t most_length) {
    const Formula *formula = eliminator->formula;
    Formula *next = &eliminator->next;
    FOR_OCCURRENCES (first, &eliminator->occurrences, literal)
        FOR_OCCURRENCES (second, &eliminator->occurrences, negation(literal)) {
            const uint32_t longest = clause_size(formula, first) + clause_size(formula, second) - 2;
            if (!longest || formula_length(next) + longest > formula_length(formula)) return false;
            const uint32_t size = resolve(eliminator, variable_of(literal), (uint32_t[]){first, second});
            if (!size) continue;
            if (next->clauses == most_clauses || formula_length(next) + size > most_length) return false;
            formula_end_clause(next, size);
        }
    return true;
}

/* Read backwards, these make the literal false unless one of its clauses needs it. */
static void record_removal(Eliminator *eliminator, Literal pivot) {
    Formula *removed = eliminator->removed;
    FOR_OCCURRENCES (clause, &eliminator->occurrences, pivot) {
        Literal *copy = removed->literals + formula_length(removed);
        uint32_t size = 0;
        copy[size++] = pivot;
        FOR_LITERALS (literal, eliminator->formula, clause)
            if (literal != pivot) copy[size++] = literal;
        formula_end_clause(removed, size);
    }
    formula_add_clause(removed, (Literal[]){negation(pivot)}, 1);
}

static void try_variable(Eliminator *eliminator, uint32_t variable) {
    const Occurrences *occurrences = &eliminator->occurrences;
    const Literal sides[2] = {literal_of(variable, true), literal_of(variable, false)};
    const uint32_t counts[2] = {occurrence_count(occurrences, sides[0]),
                                occurrence_count(occurrences, sides[1])};
    if (counts[0] + counts[1] == 0 || (uint64_t)counts[0] * counts[1] > TUNING.most_pairs) return;
    const uint32_t lengths[2] = {length_around(eliminator, sides[0]), length_around(eliminator, sides[1])};
    const bool shorter = lengths[1] < lengths[0];
    if (lengths[!shorter] == UINT32_MAX ||
        formula_length(eliminator->removed) + lengths[shorter] >= eliminator->removed_room)
        return;
    Formula *next = &eliminator->next;
    const uint32_t clauses = next->clauses;
    if (!add_resolvents(eliminator, sides[0], clauses + counts[0] + counts[1],
                        formula_length(next) + lengths[0] + lengths[1])) {
        next->clauses = clauses;
        return;
    }
    record_removal(eliminator, sides[shorter]);
    for (unsigned i = 0; i < 2; i++)
        FOR_OCCURRENCES (clause, occurrences, sides[i]) eliminator->is_gone[clause] = true;
}

static void run_pass(Eliminator *eliminator, Formula *formula) {
    Formula *next = &eliminator->next;
    next->clauses = 0;
    occurrences_list(&eliminator->occurrences, formula);
    memset(eliminator->is_gone, 0, formula->clauses);
    for (uint32_t variable = 0; variable < formula->variables; variable++) try_variable(eliminator, variable);
    for (uint32_t clause = 0; clause < formula->clauses; clause++)
        if (!eliminator->is_gone[clause])
            formula_add_clause(next, formula->literals + formula->starts[clause],
                               clause_size(formula, clause));
    assert(next->clauses <= formula->clauses && formula_length(next) <= formula_length(formula));
    eliminator->work += (Work)4 * formula_length(formula) + formula->variables;
    formula->clauses = next->clauses;
    memcpy(formula->starts, next->starts, (next->clauses + (size_t)1) * sizeof *next->starts);
    memcpy(formula->literals, next->literals, formula_length(next) * sizeof *next->literals);
}

Status eliminate_variables(Arena *arena, Formula *formula, Effort *effort, Formula *removed) {
    const uint32_t room = TUNING.removed_room * formula_length(formula);
    *removed = formula_open(arena, room, room);
    TRY(arena->status);
    Arena scratch = arena_open(arena->context);
    Eliminator eliminator = {.formula = formula, .removed = removed, .removed_room = room};
    eliminator.next = formula_open(&scratch, formula->clauses, formula_length(formula));
    eliminator.occurrences = occurrences_open(&scratch, formula);
    eliminator.is_gone = ARENA_ARRAY(&scratch, bool, formula->clauses);
    eliminator.is_marked = ARENA_ARRAY(&scratch, bool, (size_t)2 * formula->variables);
    for (bool goes_on = scratch.status == STATUS_OK; goes_on; eliminator.work = 0) {
        const uint32_t clauses = formula->clauses;
        run_pass(&eliminator, formula);
        goes_on =
            effort_spend(effort, eliminator.work) && clauses - formula->clauses > clauses / TUNING.worthwhile;
    }
    return arena_finish(&scratch, scratch.status);
}

void extend_model(const Formula *removed, bool *model) {
    for (uint32_t clause = removed->clauses; clause--;) {
        bool holds = false;
        FOR_LITERALS (literal, removed, clause) holds |= literal_holds(model, literal);
        model[variable_of(removed->literals[removed->starts[clause]])] ^= !holds;
    }
}
