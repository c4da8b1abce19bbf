/* A formula in conjunctive normal form, and the one that says "a set has a vertex of every clique". */
#pragma once

#include "bound/clique_partition.h"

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

/* Vertices and arcs together, above which positions in a solver's clauses would overflow. */
enum { MAX_ENCODED_EXTENT = 1 << 25, MAX_MISSES = 3 };

/* Whether a sample finds the graph unweighted, and much of it cliques that hang by one edge from each vertex.
 */
bool looks_like_formula(const Graph *graph);

size_t encoding_bytes(Vertex vertices, ArcCount arcs, Vertex misses);

/* The formula is satisfiable exactly if some independent set misses at most `misses` of the cliques. In a
 * model, all other cliques have a vertex whose entry in `literals` holds, and one such from each is an
 * independent set. */
Status encode_partition(Arena *arena, const Graph *graph, const CliquePartition *partition, Vertex misses,
                        Formula *formula, Literal **literals);
