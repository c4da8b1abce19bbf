/* The algorithms that a user can name. */
#pragma once

#include "graph/task.h"

/* The exact rules that are applied while streaming, when the graph is too large to load as it is. */
typedef enum {
    STREAM_NOTHING,
    STREAM_ISOLATED, /* isolated vertices of degree 0, 1 and 2 */
    STREAM_ALL       /* domination too, and again while it pays */
} StreamRules;

typedef struct Algorithm {
    const char *name, *summary;
    Solver *solve;
    SolverBytes *bytes;
    bool weighted; /* has a weighted form */

    StreamRules stream_rules;
    bool out_of_core;    /* can work on windows and cores; if not, what streaming leaves must fit */
    bool is_portfolio;   /* finds its own bound, and out of core may use any method that pays */
    unsigned cut_rounds; /* nonzero if it cuts by itself: 1 for an absolute cut, more for a relative one */
} Algorithm;

/* The first is the default. */
extern const Algorithm ALGORITHMS[];
extern const size_t ALGORITHM_COUNT;

/* NULL if there is none. */
const Algorithm *algorithm_named(const char *name);
