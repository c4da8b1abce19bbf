/* A greedy cover by as many cliques as the limit allows. Without weights, the vertices that it misses are
 * then added as in MaxSAT solvers (Li, Jiang and Manya). A clique is a clause that asks for one of its
 * vertices, and a further clause is free if unit propagation finds a core: a group of clauses that cannot all
 * hold. Each clause of a core gets a waiver, of which only one may be used (Fu and Malik), and can serve in
 * later cores. */
#include "exact/pruning.h"

#include "base/simd.h"

#include <assert.h>
#include <string.h>

static const struct {
    size_t waivers_per_vertex;

    /* No cores are sought if the cliques miss more vertices than so many, and one for so many cliques. */
    Weight hopeful_vertices, cliques_per_core;
} TUNING = {.waivers_per_vertex = 4, .hopeful_vertices = 8, .cliques_per_core = 4};

/* A vertex, or from `first_waiver` on a waiver. */
typedef struct {
    Vertex clause, next; /* `next` is in the same clause */
    Vertex barred_by;    /* the clause whose choice ruled it out */
    VertexRange core;    /* of a waiver: those that exclude each other */
} CoreLiteral;

/* Of the literals that a clause has left: their number in the low half, and their sum in the high half. */
typedef uint64_t Tally;

/* The state of a propagation. */
typedef struct {
    Bits *open; /* the literals that are not ruled out */
    Tally *tallies;
} PartialChoice;

struct Pruner {
    BitGraph *graph;
    Bits *rest, *candidates;
    Weight *uncovered;

    CoreLiteral *literals;
    Vertex first_waiver, literal_count, literal_capacity;
    Vertex *first; /* literal of each clause */
    Vertex clause_count;
    PartialChoice base, probe, trial;
    Vertex *units, *pairs; /* clauses that have come down to one literal, and to two */
    Vertex pair_count;
    Vertex *core, core_size;
    bool *is_in_core;
    uint64_t *traced, trace; /* the last trace to reach each clause */
};

static size_t most_literals(Vertex vertices) {
    return bits_words(vertices) * WORD_BITS * (1 + TUNING.waivers_per_vertex);
}

size_t pruner_bytes(Vertex vertices) {
    const size_t literals = most_literals(vertices);
    const size_t per_vertex = sizeof(Weight) + 4 * sizeof(Vertex) + 4 * sizeof(Tally) + sizeof(bool);
    return sizeof(Pruner) + literals * sizeof(CoreLiteral) + 5 * bits_bytes(literals) +
           (vertices + (size_t)2) * per_vertex + 16 * KIB;
}

Pruner *pruner_open(Arena *arena, BitGraph *graph) {
    const size_t clauses = (size_t)graph->vertices + 2, literals = most_literals(graph->vertices);
    Pruner *pruner = LINE_ARRAY(arena, Pruner, 1);
    if (!pruner) return NULL;
    *pruner = (Pruner){.graph = graph,
                       .first_waiver = (Vertex)graph->words * WORD_BITS,
                       .literal_capacity = (Vertex)literals};
    Bits **rows[] = {&pruner->rest, &pruner->candidates, &pruner->base.open, &pruner->probe.open,
                     &pruner->trial.open};
    for (size_t i = 0; i < COUNT_OF(rows); i++) *rows[i] = LINE_ARRAY(arena, Bits, bits_words(literals));
    Vertex **lists[] = {&pruner->first, &pruner->units, &pruner->pairs, &pruner->core};
    for (size_t i = 0; i < COUNT_OF(lists); i++) *lists[i] = LINE_ARRAY(arena, Vertex, clauses);
    uint64_t **counts[] = {&pruner->base.tallies, &pruner->probe.tallies, &pruner->trial.tallies,
                           &pruner->traced};
    for (size_t i = 0; i < COUNT_OF(counts); i++) *counts[i] = LINE_ARRAY(arena, uint64_t, clauses);
    pruner->uncovered = LINE_ARRAY(arena, Weight, clauses);
    pruner->is_in_core = LINE_ARRAY(arena, bool, clauses);
    pruner->literals = LINE_ARRAY(arena, CoreLiteral, literals);
    return pruner;
}

/* Gives each clique the weight that its first vertex still lacks. */
static bool exceeds_shares(Pruner *pruner, size_t words, const Bits *live, Weight limit) {
    BitGraph *graph = pruner->graph;
    Bits *rest = pruner->rest, *candidates = pruner->candidates;
    row_copy(words, rest, live);
    FOR_COMMON (v, words, live, live) pruner->uncovered[v] = graph->weights[v];
    DRAIN_ROW (v, words, rest) {
        const Weight share = pruner->uncovered[v];
        if (share > limit) return true;
        limit -= share;
        row_and(words, candidates, rest, row_of(graph, v));
        DRAIN_ROW (u, words, candidates) {
            row_and(words, candidates, candidates, row_of(graph, u));
            pruner->uncovered[u] -= share;
            if (pruner->uncovered[u] <= 0) bits_remove(rest, u);
            graph->work += 2 + words / 2;
        }
    }
    return false;
}

static Tally tally_of(Vertex literal) {
    return (Tally)literal << 32 | 1;
}

static Vertex last_literal(Tally tally) {
    assert((Vertex)tally == 1);
    return (Vertex)(tally >> 32);
}

static Vertex open_clause(Pruner *pruner) {
    pruner->first[pruner->clause_count] = NO_VERTEX;
    pruner->base.tallies[pruner->clause_count] = 0;
    return pruner->clause_count++;
}

static void add_literal(Pruner *pruner, Vertex clause, Vertex literal) {
    pruner->literals[literal].clause = clause;
    pruner->literals[literal].next = pruner->first[clause];
    pruner->first[clause] = literal;
    pruner->base.tallies[clause] += tally_of(literal);
    bits_add(pruner->base.open, literal);
}

static void remove_literal(Pruner *pruner, Vertex literal) {
    const Vertex clause = pruner->literals[literal].clause;
    Vertex *link = &pruner->first[clause];
    while (*link != literal) link = &pruner->literals[*link].next;
    *link = pruner->literals[literal].next;
    pruner->base.tallies[clause] -= tally_of(literal);
}

/* The candidate that keeps most of the others, and then has the fewest other chances to be covered. */
static Vertex best_candidate(Pruner *pruner, size_t words) {
    const Bits *candidates = pruner->candidates;
    uint64_t most = 0;
    Vertex best = NO_VERTEX;
    FOR_COMMON (u, words, candidates, candidates) {
        const Bits *row = row_of(pruner->graph, u);
        const uint64_t merit = (uint64_t)row_count_common(words, candidates, row) << 32 |
                               (Vertex)~row_count_common(words, pruner->rest, row);
        best = merit > most ? u : best;
        most = MAX(most, merit);
        pruner->graph->work += 1 + words / 2;
    }
    return best;
}

/* Leaves in `rest` the vertices that the cliques miss. */
static void partition(Pruner *pruner, size_t words, const Bits *live, Weight limit) {
    Bits *rest = pruner->rest, *candidates = pruner->candidates;
    row_copy(words, rest, live);
    row_clear(words, pruner->base.open);
    pruner->clause_count = 0;
    pruner->literal_count = pruner->first_waiver;
    while (pruner->clause_count < limit && row_copy(words, candidates, rest)) {
        const Vertex clause = open_clause(pruner);
        for (Vertex v = row_first(words, rest); v != NO_VERTEX; v = best_candidate(pruner, words)) {
            add_literal(pruner, clause, v);
            bits_remove(rest, v);
            bits_remove(candidates, v);
            row_and(words, candidates, candidates, row_of(pruner->graph, v));
            pruner->graph->work += 2 + words / 2;
        }
    }
}

static void copy_assignment(Pruner *pruner, PartialChoice *to, const PartialChoice *from) {
    memcpy(to->open, from->open, bits_bytes(pruner->literal_count));
    memcpy(to->tallies, from->tallies, pruner->clause_count * sizeof(Tally));
    pruner->graph->work += 4 + pruner->clause_count / 16;
}

/* A propagation's own copy of what changes with each literal, which can stay in registers. */
typedef struct {
    Vertex clause; /* whose choice is being made */
    Vertex unit_count, pair_count, emptied;
    Work work;
} Propagation;

static inline void bar(Pruner *pruner, Tally *tallies, Propagation *run, Vertex literal) {
    const Vertex clause = pruner->literals[literal].clause;
    const Vertex left = (Vertex)(tallies[clause] -= tally_of(literal));
    pruner->literals[literal].barred_by = run->clause;
    pruner->units[run->unit_count] = pruner->pairs[run->pair_count] = clause;
    run->unit_count += left == 1;
    run->pair_count += left == 2;
    run->emptied = left ? run->emptied : MIN(run->emptied, clause);
    run->work++;
}

/* Chooses the literal for the clause, and then the last literal of any clause. Returns a clause that is left
 * with none, or NO_VERTEX. */
static Vertex propagate(Pruner *pruner, size_t words, PartialChoice state, Vertex clause, Vertex chosen) {
    Propagation run = {.clause = clause, .pair_count = pruner->pair_count, .emptied = NO_VERTEX};
    for (Vertex next = 0;;
         run.clause = pruner->units[next++], chosen = last_literal(state.tallies[run.clause])) {
        bits_remove(state.open, chosen);
        if (chosen < pruner->first_waiver) {
            const Bits *row = row_of(pruner->graph, chosen);
            FOR_COMMON (u, words, state.open, row) bar(pruner, state.tallies, &run, u);
            row_without(words, state.open, state.open, row);
        } else {
            const VertexRange core = pruner->literals[chosen].core;
            FOR_BITS (waiver, state.open, core.begin, core.end) {
                bits_remove(state.open, waiver);
                bar(pruner, state.tallies, &run, waiver);
            }
        }
        bits_add(state.open, chosen);
        run.work += 4 + words;
        if (run.emptied != NO_VERTEX || next == run.unit_count) break;
    }
    pruner->pair_count = run.pair_count;
    pruner->graph->work += run.work;
    return run.emptied;
}

/* Adds to the core the clause, and those whose choices ruled out its literals. */
static void blame(Pruner *pruner, const PartialChoice *state, Vertex clause) {
    const uint64_t trace = ++pruner->trace;
    Vertex *pending = pruner->units, count = 0;
    pruner->traced[clause] = trace;
    for (pending[count++] = clause; count;) {
        clause = pending[--count];
        pruner->core[pruner->core_size] = clause;
        pruner->core_size += !pruner->is_in_core[clause];
        pruner->is_in_core[clause] = true;
        for (Vertex at = pruner->first[clause]; at != NO_VERTEX; at = pruner->literals[at].next) {
            const Vertex cause = pruner->literals[at].barred_by;
            pruner->graph->work += 2;
            if (bits_has(state->open, at) || pruner->traced[cause] == trace) continue;
            pruner->traced[cause] = trace;
            pending[count++] = cause;
        }
    }
}

static void clear_core(Pruner *pruner) {
    while (pruner->core_size) pruner->is_in_core[pruner->core[--pruner->core_size]] = false;
}

/* Whether both literals that the probe has left to the clause lead to a conflict. If only the first does, the
 * probe goes on with the second. */
static bool both_choices_fail(Pruner *pruner, size_t words, Vertex clause) {
    const Vertex pair_count = pruner->pair_count;
    bool has_failed = false;
    for (Vertex at = pruner->first[clause]; at != NO_VERTEX; at = pruner->literals[at].next) {
        if (!bits_has(pruner->probe.open, at)) continue;
        copy_assignment(pruner, &pruner->trial, &pruner->probe);
        const Vertex emptied = propagate(pruner, words, pruner->trial, clause, at);
        if (emptied == NO_VERTEX && has_failed) {
            copy_assignment(pruner, &pruner->probe, &pruner->trial);
            return false;
        }
        pruner->pair_count = pair_count;
        if (emptied == NO_VERTEX) return false;
        blame(pruner, &pruner->trial, emptied);
        has_failed = true;
    }
    return true;
}

/* Whether the clauses cannot all hold, now that the last asks for v alone. If so, the core shows why. */
static bool find_core(Pruner *pruner, size_t words, Vertex v) {
    copy_assignment(pruner, &pruner->probe, &pruner->base);
    pruner->pair_count = 0;
    const Vertex emptied = propagate(pruner, words, pruner->probe, pruner->clause_count - 1, v);
    if (emptied != NO_VERTEX) {
        blame(pruner, &pruner->probe, emptied);
        return true;
    }
    for (Vertex i = 0; i < pruner->pair_count; i++) {
        const Vertex clause = pruner->pairs[i];
        if ((Vertex)pruner->probe.tallies[clause] == 2 && both_choices_fail(pruner, words, clause))
            return true;
    }
    return false;
}

static void waive_core(Pruner *pruner) {
    const VertexRange core = {pruner->literal_count, pruner->literal_count + pruner->core_size};
    for (Vertex i = 0; i < pruner->core_size; i++) {
        add_literal(pruner, pruner->core[i], core.begin + i);
        pruner->literals[core.begin + i].core = core;
    }
    pruner->literal_count = core.end;
}

/* Counts the neighbours of v in each clause, and lists the clauses in which it misses just one vertex.
 * Returns a clause that it could join, or NO_VERTEX. */
static Vertex find_home(Pruner *pruner, size_t words, Vertex v, Tally *tallies, Vertex *near, Vertex *count) {
    Vertex home = NO_VERTEX;
    memcpy(tallies, pruner->base.tallies, pruner->clause_count * sizeof(Tally));
    *count = 0;
    FOR_COMMON (u, words, pruner->base.open, row_of(pruner->graph, v)) {
        const Vertex clause = pruner->literals[u].clause, left = (Vertex)(tallies[clause] -= tally_of(u));
        near[*count] = clause;
        *count += left == 1;
        home = left == 0 ? clause : home;
        pruner->graph->work++;
    }
    pruner->graph->work += 8;
    return home;
}

/* Makes room for v in a clique by moving one vertex to another (Tomita's renumbering). */
static bool rehouse(Pruner *pruner, size_t words, Vertex v) {
    Vertex count, unused;
    Vertex home = find_home(pruner, words, v, pruner->probe.tallies, pruner->pairs, &count);
    for (Vertex i = 0; i < count && home == NO_VERTEX; i++) {
        const Vertex clause = pruner->pairs[i], u = last_literal(pruner->probe.tallies[clause]);
        bits_remove(pruner->base.open, u);
        const Vertex other = find_home(pruner, words, u, pruner->trial.tallies, pruner->units, &unused);
        bits_add(pruner->base.open, u);
        if (other == NO_VERTEX) continue;
        remove_literal(pruner, u);
        add_literal(pruner, other, u);
        home = clause;
    }
    if (home != NO_VERTEX) add_literal(pruner, home, v);
    return home != NO_VERTEX;
}

static bool exceeds_cliques(Pruner *pruner, size_t words, const Bits *live, Weight limit) {
    Bits *rest = pruner->rest;
    partition(pruner, words, live, limit);
    if (row_count_common(words, rest, rest) > TUNING.hopeful_vertices + limit / TUNING.cliques_per_core)
        return true;
    FOR_COMMON (v, words, rest, rest)
        if (rehouse(pruner, words, v)) bits_remove(rest, v);
    FOR_COMMON (v, words, rest, rest) {
        if (pruner->literal_count + pruner->clause_count >= pruner->literal_capacity) return true;
        add_literal(pruner, open_clause(pruner), v);
        clear_core(pruner);
        if (!find_core(pruner, words, v)) return true;
        waive_core(pruner);
    }
    return false;
}

static bool exceeds(Pruner *pruner, size_t words, const Bits *live, Weight limit) {
    return pruner->graph->is_weighted ? exceeds_shares(pruner, words, live, limit)
                                      : exceeds_cliques(pruner, words, live, limit);
}

WITH_AVX2 INLINES_ALL static bool exceeds_avx2(Pruner *pruner, const Bits *live, Weight limit) {
    const size_t words = pruner->graph->words;
    return words == VECTOR_WORDS ? exceeds(pruner, VECTOR_WORDS, live, limit)
                                 : exceeds(pruner, words, live, limit);
}

bool may_exceed(Pruner *pruner, const Bits *live, Weight limit) {
    assert(limit >= 0);
    const BitGraph *graph = pruner->graph;
    return graph->has_avx2 ? exceeds_avx2(pruner, live, limit) : exceeds(pruner, graph->words, live, limit);
}
