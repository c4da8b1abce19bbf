/* Cutting planes: rounds that each add the rows that x violates, step the program, and prove a bound. */
#pragma once

#include "bound/program.h"
#include "graph/components.h"

typedef enum { ROWS_CLIQUES, ROWS_ALL } RowKinds;

typedef enum { ROUND_FINDS_CLIQUES, ROUND_FINDS_CUTS, ROUND_STEPS } RoundStage;

/* It can be paused anywhere within a round. */
typedef struct {
    Arena arena;
    LinearProgram program;
    RowKinds kinds;
    const Components *components; /* NULL if only the shares are wanted */
    Weight *bounds;               /* the caller's, of each component */

    unsigned rounds;
    RoundStage stage;
    size_t progress; /* within the stage */
    double value;    /* the last round's bound on the open components, before rounding down */
    double record;   /* the last value that was worth having */
    unsigned record_round;
} Relaxation;

/* The least for relaxation_open and relaxation_advance together. */
size_t relaxation_bytes(Vertex vertices);

/* Starts from a greedy cover, and takes up to half of the free memory for its pool. Whole components may
 * become settled at any time, and are then left alone. Close it even after a failure. */
Status relaxation_open(Context *context, const Graph *graph, const Components *components, Weight *bounds,
                       const bool *is_settled, RowKinds kinds, Effort *effort, Relaxation *relaxation);
void relaxation_close(Relaxation *relaxation);

/* The free memory that relaxation_advance needs. More lets it use more threads. */
size_t relaxation_working_bytes(const Relaxation *relaxation);

/* Goes on until the effort stops or a round ends, which lowers the bounds. */
Status relaxation_advance(Relaxation *relaxation, Effort *effort);

/* Whether the later half of its rounds has gained next to nothing. */
bool relaxation_has_stalled(const Relaxation *relaxation);
