/* What the provers keep between their turns. */
#pragma once

#include "bound/relaxation.h"
#include "exact/exact.h"
#include "sat/cover_search.h"

/* A search over a tight cover, on the kernel or on the graph that it was made from. */
typedef struct {
    CoverSearch search;
    bool was_tried;
} CoverAttempt;

/* Zeroed, but for its start, before the first turn. */
typedef struct {
    Work start;             /* the effort's count from which proving may begin */
    Work searched, stalled; /* the search's work in all, and since the set last gained */
    Effort *whole_effort;   /* the task's own, while a prover works with a slice of it */

    Relaxation relaxation;
    bool has_relaxation, is_relaxation_spent;
    ExactSearch **trees; /* of each component; NULL where none is kept */
    size_t tree_bytes;   /* of all of those */
    bool is_formula;     /* whether the graph before reduction looks like one */
    CoverAttempt on_kernel, on_input;
} Provers;

size_t provers_bytes(Vertex vertices);

/* `count` is that of the components. */
void provers_close(Provers *provers, Vertex count);
