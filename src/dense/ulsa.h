/* Search over a tight partition into cliques (Rosin's ULSA). It holds one vertex of each clique, and changes
 * choices until no edge is left among them. */
#pragma once

#include "bound/clique_partition.h"
#include "dense/lockstep.h"

enum { ULSA_MAX_VERTICES = 1 << 12, ULSA_MAX_CLIQUES = UINT8_MAX };

/* What all threads share. A vertex is known by its place in the partition's members. */
typedef struct {
    CliquePartition partition;
    size_t width;  /* of a row; whole vectors */
    uint8_t *rows; /* 1 for each neighbour in another clique */
} ChoiceMatrix;

size_t choice_matrix_bytes(Vertex vertices);

/* Fills in the rest for its partition. */
Status choice_matrix_build(Arena *arena, const Graph *graph, ChoiceMatrix *matrix);

/* For graphs without weights. The Lockstep's `shared` is the matrix. */
extern const DenseMethod ULSA_METHOD;
