/* The usual parts: two watched literals, first-UIP clauses with minimisation, activity, saved phases, Luby's
 * restarts, and forgetting by glue. The watches of a literal are a list through the clauses themselves. */
#include "sat/learning.h"

#include "sat/activity.h"

#include <assert.h>
#include <string.h>

static const struct {
    double kept_activity;    /* at each conflict */
    uint64_t restart_unit;   /* in conflicts */
    uint32_t first_learnt;   /* so many clauses are kept at first */
    uint32_t further_learnt; /* and so many more after each forgetting */
    size_t learnt_words;     /* for each variable, within the next two */
    size_t least_words, most_words;
} TUNING = {.kept_activity = 0.95,
            .restart_unit = 100,
            .first_learnt = 2000,
            .further_learnt = 300,
            .learnt_words = 1024,
            .least_words = 1 << 10,
            .most_words = 1 << 21};

enum { NO_CLAUSE = 0, MOST_GLUE = 63 };

/* Known by its position in the store. It watches its first two literals, and implies only those. */
typedef struct {
    uint32_t size;
    uint32_t glue;    /* the decision levels that it had when it was learnt */
    uint32_t next[2]; /* to watch each of those literals */
    Literal literals[];
} Clause;

enum { HEADER_WORDS = sizeof(Clause) / sizeof(uint32_t) };

typedef struct {
    uint32_t level, reason;
    bool is_seen; /* in the conflict being analysed */
} VariableState;

struct Learner {
    uint32_t variables;
    uint32_t *store, first_learnt, end, capacity; /* in words */
    uint32_t learnt_count, most_learnt;
    uint32_t *watches;
    bool *is_true; /* of each literal */
    bool *phases;
    VariableState *states;
    ActivityHeap activity;
    Literal *trail;
    uint32_t assigned, propagated;
    uint32_t level, *level_starts;
    uint64_t *level_stamps;
    Literal *learnt, *seen;
    uint32_t seen_count;
    uint64_t conflicts, next_restart, restarts;
    bool is_refuted;
    Work work;
};

/* A clause can always be learnt, since half of the room for them holds the longest. */
static size_t store_words(const Formula *formula) {
    const size_t learnt =
        MIN(TUNING.least_words + TUNING.learnt_words * formula->variables, TUNING.most_words);
    return 1 + (size_t)HEADER_WORDS * formula->clauses + formula_length(formula) + learnt +
           (size_t)4 * formula->variables;
}

size_t learner_bytes(const Formula *formula) {
    const size_t per_variable = 6 * sizeof(uint32_t) + 3 + sizeof(VariableState) + sizeof(uint64_t);
    return sizeof(Learner) + store_words(formula) * sizeof(uint32_t) +
           (formula->variables + 2) * per_variable + activity_bytes(formula->variables) + 48 * KIB;
}

static Clause *clause_at(const Learner *learner, uint32_t position) {
    return (Clause *)(learner->store + position);
}

static VariableState *state_of(const Learner *learner, Literal literal) {
    return &learner->states[variable_of(literal)];
}

static bool is_false(const Learner *learner, Literal literal) {
    return learner->is_true[negation(literal)];
}

static void assign(Learner *learner, Literal literal, uint32_t reason) {
    assert(!learner->is_true[literal] && !is_false(learner, literal));
    learner->is_true[literal] = true;
    learner->phases[variable_of(literal)] = literal % 2 == 0;
    *state_of(learner, literal) = (VariableState){.level = learner->level, .reason = reason};
    learner->trail[learner->assigned++] = literal;
}

static void watch(Learner *learner, uint32_t position, unsigned which) {
    Clause *clause = clause_at(learner, position);
    clause->next[which] = learner->watches[clause->literals[which]];
    learner->watches[clause->literals[which]] = position;
}

/* The literals may lie later in the store. */
static uint32_t add_clause(Learner *learner, const Literal *literals, uint32_t size, uint32_t glue) {
    const uint32_t position = learner->end;
    learner->end += HEADER_WORDS + size;
    assert(size >= 2 && learner->end <= learner->capacity);
    Clause *clause = clause_at(learner, position);
    memmove(clause->literals, literals, size * sizeof *literals);
    clause->size = size;
    clause->glue = glue;
    for (unsigned which = 0; which < 2; which++) watch(learner, position, which);
    return position;
}

Learner *learner_open(Arena *arena, const Formula *formula) {
    const size_t variables = formula->variables;
    Learner *learner = ARENA_ARRAY(arena, Learner, 1);
    if (!learner) return NULL;
    *learner = (Learner){.variables = formula->variables,
                         .end = NO_CLAUSE + 1,
                         .capacity = (uint32_t)store_words(formula),
                         .most_learnt = TUNING.first_learnt};
    learner->store = ARENA_ARRAY(arena, uint32_t, learner->capacity);
    learner->watches = ARENA_ARRAY(arena, uint32_t, 2 * variables);
    learner->is_true = ARENA_ARRAY(arena, bool, 2 * variables);
    learner->phases = ARENA_ARRAY(arena, bool, variables);
    learner->states = ARENA_ARRAY(arena, VariableState, variables);
    learner->activity = activity_open(arena, formula->variables);
    learner->level_stamps = ARENA_ARRAY(arena, uint64_t, variables + 1);
    uint32_t **lists[] = {&learner->trail, &learner->level_starts, &learner->learnt, &learner->seen};
    for (size_t i = 0; i < COUNT_OF(lists); i++) *lists[i] = ARENA_ARRAY(arena, uint32_t, variables + 1);
    if (arena->status != STATUS_OK) return NULL;
    for (uint32_t c = 0; c < formula->clauses; c++) {
        const Literal *literals = formula->literals + formula->starts[c];
        const uint32_t size = clause_size(formula, c);
        if (size > 1)
            add_clause(learner, literals, size, 0);
        else if (is_false(learner, literals[0]))
            learner->is_refuted = true;
        else if (!learner->is_true[literals[0]])
            assign(learner, literals[0], NO_CLAUSE);
    }
    learner->first_learnt = learner->end;
    return learner;
}

/* Visits the clauses that watch a literal which has become false. Returns one that is false, or NO_CLAUSE. */
static uint32_t visit_watches(Learner *learner, Literal falsified) {
    for (uint32_t *link = &learner->watches[falsified], position; (position = *link) != NO_CLAUSE;) {
        Clause *clause = clause_at(learner, position);
        const unsigned which = clause->literals[1] == falsified;
        const Literal other = clause->literals[!which];
        uint32_t at = learner->is_true[other] ? clause->size : 2;
        while (at < clause->size && is_false(learner, clause->literals[at])) at++;
        learner->work += 3;
        if (at < clause->size) {
            *link = clause->next[which];
            clause->literals[which] = clause->literals[at];
            clause->literals[at] = falsified;
            watch(learner, position, which);
            continue;
        }
        if (is_false(learner, other)) return position;
        if (!learner->is_true[other]) assign(learner, other, position);
        link = &clause->next[which];
    }
    return NO_CLAUSE;
}

static uint32_t propagate(Learner *learner) {
    uint32_t conflict = NO_CLAUSE;
    for (; conflict == NO_CLAUSE && learner->propagated < learner->assigned; learner->work += 8)
        conflict = visit_watches(learner, negation(learner->trail[learner->propagated++]));
    return conflict;
}

static void backjump(Learner *learner, uint32_t level) {
    if (level >= learner->level) return;
    while (learner->assigned > learner->level_starts[level + 1]) {
        const Literal literal = learner->trail[--learner->assigned];
        learner->is_true[literal] = false;
        activity_insert(&learner->activity, variable_of(literal));
    }
    learner->propagated = learner->assigned;
    learner->level = level;
}

static void see(Learner *learner, Literal literal) {
    state_of(learner, literal)->is_seen = true;
    learner->seen[learner->seen_count++] = literal;
}

static void unsee(Learner *learner, uint32_t count) {
    while (learner->seen_count > count)
        state_of(learner, learner->seen[--learner->seen_count])->is_seen = false;
}

/* Resolves the conflict until one literal of its level is left, which comes first. Returns the size. */
static uint32_t analyse(Learner *learner, uint32_t conflict) {
    uint32_t size = 1, open = 0, at = learner->assigned;
    do {
        const Clause *clause = clause_at(learner, conflict);
        for (uint32_t i = 0; i < clause->size; i++) {
            const Literal literal = clause->literals[i];
            const VariableState *state = state_of(learner, literal);
            if (state->is_seen || !state->level) continue;
            see(learner, literal);
            activity_bump(&learner->activity, variable_of(literal));
            if (state->level == learner->level)
                open++;
            else
                learner->learnt[size++] = literal;
        }
        learner->work += 4 + 2 * clause->size;
        while (!state_of(learner, learner->trail[--at])->is_seen) continue;
        conflict = state_of(learner, learner->trail[at])->reason;
    } while (--open);
    learner->learnt[0] = negation(learner->trail[at]);
    return size;
}

/* Whether the clause's other literals imply this one. What is found to be implied stays marked as seen. */
static bool is_redundant(Learner *learner, Literal literal) {
    if (state_of(learner, literal)->reason == NO_CLAUSE) return false;
    const uint32_t start = learner->seen_count;
    for (uint32_t next = start;; literal = learner->seen[next++]) {
        const Clause *reason = clause_at(learner, state_of(learner, literal)->reason);
        learner->work += 2 + reason->size;
        for (uint32_t i = 0; i < reason->size; i++) {
            const VariableState *state = state_of(learner, reason->literals[i]);
            if (state->is_seen || !state->level) continue;
            if (state->reason == NO_CLAUSE || learner->level_stamps[state->level] != learner->conflicts) {
                unsee(learner, start);
                return false;
            }
            see(learner, reason->literals[i]);
        }
        if (next == learner->seen_count) return true;
    }
}

static void learn(Learner *learner, uint32_t conflict) {
    Literal *learnt = learner->learnt;
    const uint32_t full_size = analyse(learner, conflict);
    uint32_t size = 1, glue = 0, level = 0;
    for (uint32_t i = 1; i < full_size; i++) {
        uint64_t *stamp = &learner->level_stamps[state_of(learner, learnt[i])->level];
        glue += *stamp != learner->conflicts;
        *stamp = learner->conflicts;
    }
    for (uint32_t i = 1; i < full_size; i++) {
        const Literal literal = learnt[i];
        if (is_redundant(learner, literal)) continue;
        const bool is_latest = state_of(learner, literal)->level > level;
        level = MAX(level, state_of(learner, literal)->level);
        learnt[size++] = is_latest ? learnt[1] : literal;
        if (is_latest) learnt[1] = literal;
    }
    unsee(learner, 0);
    backjump(learner, level);
    learner->learnt_count += size > 1;
    assign(learner, learnt[0],
           size > 1 ? add_clause(learner, learnt, size, MIN(glue, MOST_GLUE)) : NO_CLAUSE);
    activity_decay(&learner->activity, TUNING.kept_activity);
}

/* Keeps the clauses of least glue, and of equals the newest, in half of the words that all take. */
static void forget(Learner *learner) {
    backjump(learner, 0);
    const uint32_t end = learner->end;
    uint32_t words[MOST_GLUE + 1] = {0}, glue = MOST_GLUE, excess = (end - learner->first_learnt + 1) / 2;
    for (uint32_t at = learner->first_learnt; at < end; at += HEADER_WORDS + clause_at(learner, at)->size)
        words[clause_at(learner, at)->glue] += HEADER_WORDS + clause_at(learner, at)->size;
    for (; words[glue] < excess; glue--) excess -= words[glue];
    memset(learner->watches, 0, sizeof(uint32_t) * 2 * learner->variables);
    learner->end = NO_CLAUSE + 1;
    learner->learnt_count = 0;
    for (uint32_t at = learner->end, length; at < end; at += length) {
        const Clause *clause = clause_at(learner, at);
        const bool is_learnt = at >= learner->first_learnt;
        length = HEADER_WORDS + clause->size;
        if (is_learnt && clause->glue > glue) continue;
        if (is_learnt && clause->glue == glue && excess) {
            excess -= MIN(excess, length);
            continue;
        }
        add_clause(learner, clause->literals, clause->size, clause->glue);
        learner->learnt_count += is_learnt;
    }
    learner->most_learnt = MAX(learner->most_learnt, learner->learnt_count) + TUNING.further_learnt;
    learner->work += end / 2;
}

/* 1, 1, 2, 1, 1, 2, 4, 1 and so on, for an index from 1. */
static uint64_t luby(uint64_t index) {
    for (;;) {
        const uint64_t power = UINT64_C(1) << (63 - __builtin_clzll(index));
        if (index == 2 * power - 1) return power;
        index -= power - 1;
    }
}

static void decide(Learner *learner) {
    if (learner->conflicts >= learner->next_restart) {
        backjump(learner, 0);
        learner->next_restart = learner->conflicts + TUNING.restart_unit * luby(++learner->restarts);
    }
    Literal literal;
    do {
        const uint32_t variable = activity_pop(&learner->activity);
        literal = literal_of(variable, learner->phases[variable]);
        learner->work += 12;
    } while (learner->is_true[literal] || is_false(learner, literal));
    learner->level_starts[++learner->level] = learner->assigned;
    assign(learner, literal, NO_CLAUSE);
}

SatAnswer learner_search(Learner *learner, Effort *effort) {
    for (learner->work = 0; !learner->is_refuted && effort_spend(effort, learner->work);) {
        learner->work = 0;
        if (learner->learnt_count > learner->most_learnt ||
            learner->capacity - learner->end < HEADER_WORDS + learner->variables)
            forget(learner);
        const uint32_t conflict = propagate(learner);
        if (conflict != NO_CLAUSE) {
            learner->conflicts++;
            learner->is_refuted = learner->level == 0;
            if (learner->level) learn(learner, conflict);
        } else if (learner->assigned == learner->variables) {
            return SAT_SATISFIABLE;
        } else {
            decide(learner);
        }
    }
    return learner->is_refuted ? SAT_UNSATISFIABLE : SAT_UNKNOWN;
}

const bool *learner_model(const Learner *learner) {
    return learner->phases;
}
