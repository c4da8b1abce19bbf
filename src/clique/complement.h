/* Runs the independent-set solver on the complement of a part of a graph in degeneracy order. */
#pragma once

#include "clique/branching.h"
#include "clique/degeneracy.h"
#include "clique/run.h"

/* Makes the run's set these ranks, and `apex` unless that is NO_VERTEX. */
void store_clique(CliqueRun *run, const DegeneracyOrder *order, const Vertex *ranks, Vertex count,
                  Vertex apex);

/* For a complement of this size, and the solver's work in it. */
size_t complement_bytes(const CliqueSettings *settings, Vertex vertices, ArcCount arcs, unsigned threads);

/* Searches the subgraph for cliques that `apex` extends, or for any if that is NO_VERTEX. It spends about
 * `work`, and lowers `*ceiling`, which bounds their weight with the apex. */
Status solve_complement(CliqueRun *run, const DegeneracyOrder *order, BitSubgraph *subgraph, Vertex apex,
                        Work work, Weight *ceiling);
