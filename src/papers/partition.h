/* Partitions and vertex separators from METIS.
 *
 * METIS draws from rand(), replaces the handlers of SIGTERM and SIGABRT, prints its complaints and cannot be
 * interrupted. So each call runs it in a child process, where none of that reaches the caller. */
#pragma once

#include "base/effort.h"
#include "graph/graph.h"

typedef uint8_t Block;

enum { MOST_BLOCKS = 128, IN_SEPARATOR = UINT8_MAX };

typedef struct {
    unsigned blocks;    /* from 2 to MOST_BLOCKS; some may come out empty */
    bool has_separator; /* then no edge joins two blocks */
    double imbalance;   /* by how much of the mean a block may be larger */
    uint64_t seed;
} PartitionRequest;

/* What is set aside in the budget while METIS runs. */
size_t partition_bytes(Vertex vertices, ArcCount arcs);

/* Labels each vertex with its block. The graph must have an edge. If the effort stops, labels mean nothing.
 */
Status partition_graph(Context *context, const Graph *graph, PartitionRequest request, Effort *effort,
                       Block *labels);
