/* Vertex weights, which stay on disk. */
#pragma once

#include "base/bits.h"
#include "store/store.h"

/* The weight of `set`, or its size unless `weighted`. */
Status set_weight(Context *context, const Store *store, bool weighted, const Bits *set, Weight *weight);

enum { WEIGHT_GRADES = 256 };

/* Every weight to within a grade, at up to a byte for each vertex. Small weights have a grade each. */
typedef struct {
    uint8_t *grades; /* packed; NULL if every weight is 1 */
    unsigned grade_bits;
    Weight least[WEIGHT_GRADES], most[WEIGHT_GRADES];
    double mean;
} CoarseWeights;

static inline size_t least_coarse_weights_bytes(Vertex vertices) {
    return bits_bytes(vertices) + 64 * KIB;
}

/* A grade takes 8, 4, 2 or 1 bits: the most that leave `spare` bytes of the budget free. */
Status coarse_weights_load(Arena *arena, const Store *store, bool weighted, size_t spare,
                           CoarseWeights *weights);

static inline unsigned weight_grade(const CoarseWeights *weights, Vertex v) {
    const uint64_t bit = (uint64_t)v * weights->grade_bits;
    return (unsigned)weights->grades[bit / 8] >> bit % 8 & ((1U << weights->grade_bits) - 1);
}

static inline Weight weight_at_least(const CoarseWeights *weights, Vertex v) {
    return weights->grades ? weights->least[weight_grade(weights, v)] : 1;
}

static inline Weight weight_at_most(const CoarseWeights *weights, Vertex v) {
    return weights->grades ? weights->most[weight_grade(weights, v)] : 1;
}
