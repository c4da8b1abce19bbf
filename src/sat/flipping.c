#include "sat/flipping.h"

#include <math.h>

/* The paper's values for clauses of three literals: the odds of a flip are (offset + breaks) ^ -exponent. */
static const struct { float offset, exponent; } TUNING = {.offset = 0.9F, .exponent = 2.06F};

enum { MOST_BREAKS = 63 };

typedef struct {
    uint32_t count;     /* of its true literals */
    uint32_t variables; /* the exclusive or of theirs */
    uint32_t place;     /* among the false clauses */
} ClauseState;

struct Flipper {
    const Formula *formula;
    Random random;
    bool *model;
    uint32_t *breaks; /* for each variable, the clauses that only it makes true */
    Occurrences occurrences;
    ClauseState *states;
    uint32_t *false_clauses, false_count;
    float odds[MOST_BREAKS + 1];
};

size_t flipper_bytes(const Formula *formula) {
    return sizeof(Flipper) + formula->variables * (sizeof(uint32_t) + 1) + occurrences_bytes(formula) +
           formula->clauses * (sizeof(ClauseState) + sizeof(uint32_t)) + 32 * KIB;
}

static void mark_false(Flipper *flipper, uint32_t clause) {
    flipper->states[clause].place = flipper->false_count;
    flipper->false_clauses[flipper->false_count++] = clause;
}

static void make_true(Flipper *flipper, Literal literal) {
    FOR_OCCURRENCES (clause, &flipper->occurrences, literal) {
        ClauseState *state = &flipper->states[clause];
        if (state->count == 0) {
            const uint32_t last = flipper->false_clauses[state->place] =
                flipper->false_clauses[--flipper->false_count];
            flipper->states[last].place = state->place;
            flipper->breaks[variable_of(literal)]++;
        } else if (state->count == 1) {
            flipper->breaks[state->variables]--;
        }
        state->count++;
        state->variables ^= variable_of(literal);
    }
    flipper->model[variable_of(literal)] = literal % 2 == 0;
}

static void make_false(Flipper *flipper, Literal literal) {
    FOR_OCCURRENCES (clause, &flipper->occurrences, literal) {
        ClauseState *state = &flipper->states[clause];
        state->variables ^= variable_of(literal);
        if (--state->count == 0) {
            mark_false(flipper, clause);
            flipper->breaks[variable_of(literal)]--;
        } else if (state->count == 1) {
            flipper->breaks[state->variables]++;
        }
    }
}

Flipper *flipper_open(Arena *arena, const Formula *formula, uint64_t seed) {
    Flipper *flipper = ARENA_ARRAY(arena, Flipper, 1);
    if (!flipper) return NULL;
    *flipper = (Flipper){.formula = formula, .random = random_seeded(seed)};
    flipper->model = ARENA_ARRAY(arena, bool, formula->variables);
    flipper->breaks = ARENA_ARRAY(arena, uint32_t, formula->variables);
    flipper->occurrences = occurrences_open(arena, formula);
    flipper->states = ARENA_ARRAY(arena, ClauseState, formula->clauses);
    flipper->false_clauses = ARENA_ARRAY(arena, uint32_t, formula->clauses);
    if (arena->status != STATUS_OK) return NULL;
    for (unsigned i = 0; i <= MOST_BREAKS; i++)
        flipper->odds[i] = powf(TUNING.offset + (float)i, -TUNING.exponent);
    occurrences_list(&flipper->occurrences, formula);
    for (uint32_t clause = 0; clause < formula->clauses; clause++) mark_false(flipper, clause);
    for (uint32_t v = 0; v < formula->variables; v++)
        make_true(flipper, literal_of(v, random_below(&flipper->random, 2)));
    return flipper;
}

static float odds_of(const Flipper *flipper, Literal literal) {
    return flipper->odds[MIN(flipper->breaks[variable_of(literal)], MOST_BREAKS)];
}

const bool *flipper_search(Flipper *flipper, Effort *effort) {
    const Formula *formula = flipper->formula;
    for (Work work = 0; flipper->false_count && effort_spend(effort, work);) {
        const uint32_t clause = flipper->false_clauses[random_below(&flipper->random, flipper->false_count)];
        const Literal *first = formula->literals + formula->starts[clause];
        const Literal *last = formula->literals + formula->starts[clause + 1] - 1, *at;
        float total = 0;
        for (at = first; at <= last; at++) total += odds_of(flipper, *at);
        total *= (float)random_unit(&flipper->random);
        for (at = first; at < last && (total -= odds_of(flipper, *at)) > 0;) at++;
        make_true(flipper, *at);
        make_false(flipper, negation(*at));
        const uint32_t *starts = flipper->occurrences.starts + literal_of(variable_of(*at), true);
        work = 12 + (Work)(last - first) + (Work)2 * (starts[2] - starts[0]);
    }
    return flipper->false_count ? NULL : flipper->model;
}
