/* Checks a stored graph, or a set against it, in one streaming pass on all threads. */
#pragma once

#include "solve/solve.h"

typedef struct {
    Vertex size;
    Weight weight;
    bool valid;
    bool maximal;       /* for a cover, minimal */
    Vertex offender[2]; /* if not valid: an edge inside the set or outside the cover, or one that a clique
                           lacks */
} SetReport;

enum { DEGREE_CLASSES = 33 };

typedef struct {
    Vertex min_degree;
    Vertex degree_classes[DEGREE_CLASSES]; /* class 0 is degree 0; class k is from 2^(k-1) to 2^k - 1 */
} GraphReport;

/* Only vertices that are `allowed`, or any if that is NULL, can keep the set from being maximal. */
Status check_set_among(Context *context, const Store *store, Problem problem, bool weighted,
                       const Bits *allowed, const Bits *set, SetReport *report);

static inline Status check_set(Context *context, const Store *store, Problem problem, bool weighted,
                               const Bits *set, SetReport *report) {
    return check_set_among(context, store, problem, weighted, NULL, set, report);
}

/* Reads every byte, and confirms that the lists are ascending, symmetric and as the header says. */
Status check_graph(Context *context, const Store *store, GraphReport *report);
