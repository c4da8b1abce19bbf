/* The formula that says "a set has a vertex of every clique". */
#pragma once

#include "bound/clique_partition.h"
#include "sat/formula.h"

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
