/* The search for cliques in a graph that is in memory. */
#pragma once

#include "solve/clique_ranking.h"
#include "solve/clique_record.h"

/* The least that search_ranking needs beside the ranking, unless it takes the whole complement. */
size_t clique_search_bytes(Vertex vertices, ArcCount arcs);

/* Whether the named algorithm is simply run on the complement of such a graph, as its paper does. */
bool takes_whole_complement(const SolveSettings *settings, Vertex vertices, ArcCount arcs);
size_t whole_complement_bytes(const SolveSettings *settings, Vertex vertices, ArcCount arcs,
                              unsigned threads);

/* Improves the record's clique and bound, until its effort stops or, if that is unlimited, the search stalls.
 */
Status search_ranking(Record *record, const Ranking *ranking);
