/* A clique is a clause that asks for one of its vertices, and an edge between cliques forbids one of its
 * ends. Two kinds of vertex need no variable, which undoes the textbook reduction from formulas to graphs:
 * - one with a single neighbour outside its clique may as well be chosen whenever that neighbour is not;
 * - of a clique of two, the second may as well be chosen only if the first is not. */
#include "sat/formula.h"

#include <assert.h>

typedef struct {
    const Graph *graph;
    const CliquePartition *partition;
    Formula *formula;
    Vertex *rival; /* the one neighbour whose negation a vertex is, or NO_VERTEX */
    Literal *literals;
    uint32_t *last_clause; /* of each literal, plus one */
} Encoder;

size_t encoding_bytes(Vertex vertices, ArcCount arcs) {
    return (6 * (size_t)vertices + arcs + arcs / 2) * sizeof(uint32_t) + 32 * KIB;
}

static Vertex clique_size(const CliquePartition *partition, Vertex clique) {
    return partition->starts[clique + 1] - partition->starts[clique];
}

static Vertex only_outside_neighbour(const Encoder *encoder, Vertex v) {
    const Vertex *clique_of = encoder->partition->clique_of;
    if (graph_degree(encoder->graph, v) != clique_size(encoder->partition, clique_of[v])) return NO_VERTEX;
    FOR_NEIGHBOURS (u, encoder->graph, v)
        if (clique_of[u] != clique_of[v]) return u;
    return NO_VERTEX;
}

/* Of two vertices that have only each other, the one in the smaller clique keeps its variable. */
static void find_rivals(Encoder *encoder) {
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

static void assign_literals(Encoder *encoder) {
    const CliquePartition *partition = encoder->partition;
    const Vertex *members = partition->members, *rival = encoder->rival;
    for (Vertex clique = 0; clique < partition->count; clique++)
        for (Vertex first = partition->starts[clique], i = first; i < partition->starts[clique + 1]; i++) {
            if (rival[members[i]] != NO_VERTEX) continue;
            const bool is_second =
                i > first && clique_size(partition, clique) == 2 && rival[members[first]] == NO_VERTEX;
            encoder->literals[members[i]] = is_second ? negation(encoder->literals[members[first]])
                                                      : literal_of(encoder->formula->variables++, true);
        }
    for (Vertex i = 0; i < partition->starts[partition->count]; i++) {
        const Vertex other = rival[members[i]];
        assert(other == NO_VERTEX || rival[other] == NO_VERTEX);
        if (other != NO_VERTEX) encoder->literals[members[i]] = negation(encoder->literals[other]);
    }
}

/* Repeated literals count once, and a clause that always holds is left out. */
static void add_clique_clause(Encoder *encoder, Vertex clique) {
    const CliquePartition *partition = encoder->partition;
    Formula *formula = encoder->formula;
    uint32_t end = formula_length(formula);
    for (Vertex i = partition->starts[clique]; i < partition->starts[clique + 1]; i++) {
        const Literal literal = encoder->literals[partition->members[i]];
        if (encoder->last_clause[negation(literal)] == clique + 1) return;
        if (encoder->last_clause[literal] != clique + 1) formula->literals[end++] = literal;
        encoder->last_clause[literal] = clique + 1;
    }
    formula->starts[++formula->clauses] = end;
}

static void add_edge_clauses(Encoder *encoder, Vertex v) {
    const Vertex *clique_of = encoder->partition->clique_of;
    Formula *formula = encoder->formula;
    FOR_NEIGHBOURS (u, encoder->graph, v) {
        if (u > v || clique_of[u] == clique_of[v] || encoder->rival[u] != NO_VERTEX) continue;
        const uint32_t start = formula_length(formula);
        formula->literals[start] = negation(encoder->literals[u]);
        formula->literals[start + 1] = negation(encoder->literals[v]);
        formula->starts[++formula->clauses] = start + 2;
    }
}

Status encode_partition(Arena *arena, const Graph *graph, const CliquePartition *partition, Formula *formula,
                        Literal **literals) {
    const size_t vertices = graph->vertices, arcs = graph_arcs(graph);
    assert(vertices + arcs <= MAX_ENCODED_EXTENT);
    *formula = (Formula){0};
    formula->starts = ARENA_ARRAY(arena, uint32_t, partition->count + arcs / 2 + 1);
    formula->literals = ARENA_ARRAY(arena, Literal, vertices + arcs);
    Encoder encoder = {.graph = graph, .partition = partition, .formula = formula};
    encoder.literals = *literals = ARENA_ARRAY(arena, Literal, vertices);
    encoder.rival = ARENA_ARRAY(arena, Vertex, vertices);
    encoder.last_clause = ARENA_ARRAY(arena, uint32_t, 2 * vertices);
    TRY(arena->status);
    find_rivals(&encoder);
    assign_literals(&encoder);
    for (Vertex clique = 0; clique < partition->count; clique++) add_clique_clause(&encoder, clique);
    for (Vertex i = 0; i < partition->starts[partition->count]; i++)
        if (encoder.rival[partition->members[i]] == NO_VERTEX)
            add_edge_clauses(&encoder, partition->members[i]);
    arena_free(arena, encoder.rival);
    arena_free(arena, encoder.last_clause);
    return STATUS_OK;
}
