/* Between the weights that solvers work with and the user's own. */
#pragma once

#include "input/scan.h"
#include "solve/solve.h"
#include "store/weight_unit.h"

/* A set's weight for the user is (its stored weight - offset) * 10^exponent. All zero for plain sizes. */
typedef struct {
    int32_t exponent;
    Weight offset; /* the sizes of the set's negative weights, which are stored as 0 */
} WeightScale;

/* For the answers to a problem: a cover holds every vertex of negative weight, and the others none. */
Status scale_of_problem(Context *context, const Store *store, Problem problem, bool weighted,
                        WeightScale *scale);

/* For one set, whatever it holds. NULL is the set of all vertices. */
Status scale_of_set(Context *context, const Store *store, const Bits *set, bool weighted, WeightScale *scale);

static inline const char *scale_text(WeightScale scale, Weight stored, char text[WEIGHT_TEXT_CAPACITY]) {
    return weight_text(stored - scale.offset, scale.exponent, text);
}

static inline double scale_real(WeightScale scale, Weight stored) {
    return weight_real(stored - scale.offset, scale.exponent);
}

/* The stored weight at which the user's target, which is not negative, is reached. */
Weight scale_target(WeightScale scale, Numeral target, Problem problem);
