/* Runs the user's algorithm on the complement of a part of a ranked graph. */
#pragma once

#include "solve/clique_patch.h"
#include "solve/clique_ranking.h"
#include "solve/clique_record.h"

/* Makes these ranks, and `apex` unless that is NO_VERTEX, the record's clique if they are heavier. */
void record_offer(Record *record, const Ranking *ranking, const Vertex *ranks, Vertex count, Vertex apex);

/* For a complement of this size, and the algorithm's work in it. */
size_t complement_bytes(const SolveSettings *settings, Vertex vertices, ArcCount arcs, unsigned threads);

/* Searches the patch for cliques that `apex` extends, and lowers `*ceiling`, which bounds their weight with
 * it. With NO_VERTEX for an apex, the patch must hold every loaded clique that is heavier than the best. */
Status solve_complement(Record *record, const Ranking *ranking, Patch *patch, Vertex apex, Effort *effort,
                        Weight *ceiling);
