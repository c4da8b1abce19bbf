/* Finds columns by their headings, regardless of letter case and punctuation. Each function sets `columns`
 * only if it finds both. */
#pragma once

#include "input/row.h"

/* A pair such as source and target, from_id and to_id, or node1 and node2. For the last kind, `stem` becomes
 * the length of the common start, since such a row might also be an edge; otherwise it becomes 0. */
bool find_edge_headings(const Row *row, unsigned columns[2], size_t *stem);

/* A column called weight, and one called id or the like, or else the first other. */
bool find_weight_headings(const Row *row, unsigned columns[2]);

bool find_given_headings(const Row *row, const Span wanted[2], unsigned columns[2]);
