/* The linear program behind the bound: choose x in [0, 1] of most weight that meets a pool of rows. Its dual
 * gives the rows shares, so that those around each vertex add up to its weight. Floats only guide it: each
 * bound is worked out from the shares in integers. */
#pragma once

#include "base/effort.h"
#include "bound/rows.h"

typedef struct {
    float free;  /* where x would go from here, if it could go below 0 */
    float reach; /* by which that follows the weight that the shares leave uncovered */
} ProgramColumn;

typedef struct {
    Context *context;
    const Graph *graph;
    const bool *is_settled; /* vertices that count as absent; NULL for none */
    RowPool pool;
    float *x;
    ProgramColumn *columns;
    unsigned parts; /* ranges of vertices, whose own rows are swept side by side */
} LinearProgram;

/* Beside the pool. */
size_t program_bytes(Vertex vertices);

/* With an empty pool of this capacity. Leaves a failure in the arena's status. */
LinearProgram program_open(Arena *arena, const Graph *graph, const bool *is_settled, size_t rows,
                           size_t terms);

static inline bool program_has(const LinearProgram *program, Vertex v) {
    return !program->is_settled || !program->is_settled[v];
}

/* Needed before a step whenever the pool has changed. */
void program_prepare(LinearProgram *program, Effort *effort);

/* Brings x and the shares nearer to the optimum. */
Status program_step(LinearProgram *program, Effort *effort);

/* Drops the rows that have no share and are far from tight, and those of settled vertices. */
void program_drop_idle_rows(LinearProgram *program, Effort *effort);

/* Writes a cost for each vertex, in parts of a weight of 1, and returns how many parts make that. No
 * independent set within a union of components weighs more than their costs. `owed` is working space of the
 * same length. */
Weight program_costs(const LinearProgram *program, Effort *effort, Weight *owed, Weight *costs);
