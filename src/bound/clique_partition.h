/* Partitions into cliques. Where one has as many cliques as a best set has vertices, that set takes one
 * vertex from each, and the graph is a constraint problem in disguise. */
#pragma once

#include "base/effort.h"
#include "graph/graph.h"

typedef struct {
    Vertex count;
    Vertex *clique_of; /* each vertex; NO_VERTEX for one that is settled */
    Vertex *starts;    /* count + 1 positions in `members` */
    Vertex *members;
} CliquePartition;

size_t clique_partition_bytes(Vertex vertices);

/* Rounds the best fractional cover of a graph without weights, leaving out the vertices of `is_settled`,
 * which may be NULL. Gives up early if `goal` cliques are out of reach. The partition lives in the arena, and
 * is whole even if the effort stops. */
Status clique_partition_find(Arena *arena, const Graph *graph, const bool *is_settled, Weight goal,
                             Effort *effort, CliquePartition *partition);
