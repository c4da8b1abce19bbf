/* A clique is a clause that asks for one of its vertices, and an edge between cliques forbids one of its
 * ends. Two kinds of vertex need no variable, which undoes the textbook reduction from formulas to graphs:
 * - one with a single neighbour outside its clique may as well be chosen whenever that neighbour is not;
 * - of a clique of two, the second may as well be chosen only if the first is not, unless
 *   cliques may be missed.
 * Misses are limited by a sequential counter (Sinz). */
#include "sat/encoding.h"

#include "base/random.h"

#include <assert.h>

/* In the graph of a formula most vertices stand for a literal in a clause. In a road graph some look so by
 * chance. */
static const struct {
    unsigned vertices, least_found;
    Vertex longest_clause;
} SAMPLING = {.vertices = 256, .least_found = 112, .longest_clause = 32};

typedef struct {
    const Graph *graph;
    const CliquePartition *partition;
    Formula *formula;
    Vertex *rival; /* the one neighbour whose negation a vertex is, or NO_VERTEX */
    Literal *literals;
    Vertex misses;
    uint32_t first_counter; /* each clique then has a variable for its miss, and one for each number so far */
    uint32_t *last_clause;  /* of each literal, plus one */
} PartitionEncoder;

/* Whether all neighbours but one have v's own degree, and are adjacent to the first such. */
static bool looks_like_occurrence(const Graph *graph, Vertex v) {
    const Vertex degree = graph_degree(graph, v);
    Vertex first = NO_VERTEX, alike = 0;
    if (degree < 2 || degree > SAMPLING.longest_clause) return false;
    FOR_NEIGHBOURS (u, graph, v) {
        if (graph_degree(graph, u) != degree) continue;
        alike += first == NO_VERTEX || graph_adjacent(graph, first, u);
        first = MIN(first, u);
    }
    return alike == degree - 1;
}

bool looks_like_formula(const Graph *graph) {
    if (graph->weights || !graph->vertices) return false;
    unsigned found = 0;
    for (unsigned i = 0; i < SAMPLING.vertices; i++)
        found += looks_like_occurrence(graph, (Vertex)(mix64(i) % graph->vertices));
    return found >= SAMPLING.least_found;
}

/* For each clique. None has more than three literals. */
static size_t counter_clauses(Vertex misses) {
    return misses ? 2 * misses + 1 : 0;
}

size_t encoding_bytes(Vertex vertices, ArcCount arcs, Vertex misses) {
    return ((6 + 4 * counter_clauses(misses)) * vertices + arcs + arcs / 2) * sizeof(uint32_t) + 32 * KIB;
}

static Vertex clique_size(const CliquePartition *partition, Vertex clique) {
    return partition->starts[clique + 1] - partition->starts[clique];
}

static Vertex only_outside_neighbour(const PartitionEncoder *encoder, Vertex v) {
    const Vertex *clique_of = encoder->partition->clique_of;
    if (graph_degree(encoder->graph, v) != clique_size(encoder->partition, clique_of[v])) return NO_VERTEX;
    FOR_NEIGHBOURS (u, encoder->graph, v)
        if (clique_of[u] != clique_of[v]) return u;
    return NO_VERTEX;
}

/* Of two vertices that have only each other, the one in the smaller clique keeps its variable. */
static void find_rivals(PartitionEncoder *encoder) {
    const CliquePartition *partition = encoder->partition;
    const Vertex count = partition->starts[partition->count];
    for (Vertex i = 0; i < count; i++)
        encoder->rival[partition->members[i]] = only_outside_neighbour(encoder, partition->members[i]);
    for (Vertex i = 0; i < count; i++) {
        const Vertex v = partition->members[i], u = encoder->rival[v];
        if (u == NO_VERTEX || encoder->rival[u] != v) continue;
        const bool is_smaller = clique_size(partition, partition->clique_of[v]) <=
                                clique_size(partition, partition->clique_of[u]);
        encoder->rival[is_smaller ? v : u] = NO_VERTEX;
    }
}

static void assign_literals(PartitionEncoder *encoder) {
    const CliquePartition *partition = encoder->partition;
    const Vertex *members = partition->members, *rival = encoder->rival;
    for (Vertex clique = 0; clique < partition->count; clique++)
        for (Vertex first = partition->starts[clique], i = first; i < partition->starts[clique + 1]; i++) {
            if (rival[members[i]] != NO_VERTEX) continue;
            const bool is_second = !encoder->misses && i > first && clique_size(partition, clique) == 2 &&
                                   rival[members[first]] == NO_VERTEX;
            encoder->literals[members[i]] = is_second ? negation(encoder->literals[members[first]])
                                                      : literal_of(encoder->formula->variables++, true);
        }
    for (Vertex i = 0; i < partition->starts[partition->count]; i++) {
        const Vertex other = rival[members[i]];
        assert(other == NO_VERTEX || rival[other] == NO_VERTEX);
        if (other != NO_VERTEX) encoder->literals[members[i]] = negation(encoder->literals[other]);
    }
}

/* For a `count` of 0, that the clique is missed. Otherwise, that so many of the cliques up to it are. */
static Literal counter_literal(const PartitionEncoder *encoder, Vertex clique, Vertex count) {
    return literal_of(encoder->first_counter + clique * (encoder->misses + 1) + count, true);
}

static void add_counter_clauses(const PartitionEncoder *encoder, Vertex clique) {
    const Literal met = negation(counter_literal(encoder, clique, 0));
    formula_add_clause(encoder->formula, (Literal[]){met, counter_literal(encoder, clique, 1)}, 2);
    for (Vertex count = 1; clique && count <= encoder->misses; count++) {
        const Literal fewer = negation(counter_literal(encoder, clique - 1, count));
        formula_add_clause(encoder->formula, (Literal[]){fewer, counter_literal(encoder, clique, count)}, 2);
        formula_add_clause(encoder->formula,
                           (Literal[]){fewer, met, counter_literal(encoder, clique, count + 1)},
                           count < encoder->misses ? 3 : 2);
    }
}

/* Repeated literals count once, and a clause that always holds is left out. */
static void add_clique_clause(PartitionEncoder *encoder, Vertex clique) {
    const CliquePartition *partition = encoder->partition;
    Formula *formula = encoder->formula;
    uint32_t end = formula_length(formula);
    for (Vertex i = partition->starts[clique]; i < partition->starts[clique + 1]; i++) {
        const Literal literal = encoder->literals[partition->members[i]];
        if (encoder->last_clause[negation(literal)] == clique + 1) return;
        if (encoder->last_clause[literal] != clique + 1) formula->literals[end++] = literal;
        encoder->last_clause[literal] = clique + 1;
    }
    if (encoder->misses) formula->literals[end++] = counter_literal(encoder, clique, 0);
    formula_end_clause(formula, end - formula_length(formula));
}

static void add_edge_clauses(PartitionEncoder *encoder, Vertex v) {
    const Vertex *clique_of = encoder->partition->clique_of;
    Formula *formula = encoder->formula;
    FOR_NEIGHBOURS (u, encoder->graph, v) {
        if (u > v || clique_of[u] == clique_of[v] || encoder->rival[u] != NO_VERTEX) continue;
        formula_add_clause(formula,
                           (Literal[]){negation(encoder->literals[u]), negation(encoder->literals[v])}, 2);
    }
}

Status encode_partition(Arena *arena, const Graph *graph, const CliquePartition *partition, Vertex misses,
                        Formula *formula, Literal **literals) {
    const size_t vertices = graph->vertices, arcs = graph_arcs(graph);
    assert(vertices + arcs <= MAX_ENCODED_EXTENT && misses <= MAX_MISSES);
    const size_t counters = counter_clauses(misses) * partition->count;
    *formula = formula_open(arena, partition->count + counters + arcs / 2, vertices + 3 * counters + arcs);
    PartitionEncoder encoder = {.graph = graph, .partition = partition, .formula = formula, .misses = misses};
    encoder.literals = *literals = ARENA_ARRAY(arena, Literal, vertices);
    encoder.rival = ARENA_ARRAY(arena, Vertex, vertices);
    encoder.last_clause = ARENA_ARRAY(arena, uint32_t, 2 * vertices);
    TRY(arena->status);
    find_rivals(&encoder);
    assign_literals(&encoder);
    encoder.first_counter = formula->variables;
    if (misses) formula->variables += (misses + 1) * partition->count;
    for (Vertex clique = 0; misses && clique < partition->count; clique++)
        add_counter_clauses(&encoder, clique);
    for (Vertex clique = 0; clique < partition->count; clique++) add_clique_clause(&encoder, clique);
    for (Vertex i = 0; i < partition->starts[partition->count]; i++)
        if (encoder.rival[partition->members[i]] == NO_VERTEX)
            add_edge_clauses(&encoder, partition->members[i]);
    arena_free(arena, encoder.rival);
    arena_free(arena, encoder.last_clause);
    return STATUS_OK;
}
