/* Vertex weights, which stay on disk. */
#pragma once

#include "base/bits.h"
#include "store/store.h"

/* The weight of `set`, or its size unless `weighted`. */
Status set_weight(Context *context, const Store *store, bool weighted, const Bits *set, Weight *weight);

enum { WEIGHT_GRADES = 256 };

/* Every weight to within a grade, at a byte for each vertex. Small weights have a grade each. */
typedef struct {
    uint8_t *grades; /* NULL if every weight is 1 */
    Weight least[WEIGHT_GRADES], most[WEIGHT_GRADES];
    double mean;
} CoarseWeights;

Status coarse_weights_load(Arena *arena, const Store *store, bool weighted, CoarseWeights *weights);

static inline Weight weight_at_least(const CoarseWeights *weights, Vertex v) {
    return weights->grades ? weights->least[weights->grades[v]] : 1;
}

static inline Weight weight_at_most(const CoarseWeights *weights, Vertex v) {
    return weights->grades ? weights->most[weights->grades[v]] : 1;
}
