#include "scan/weights.h"

#include "store/section.h"

#include <math.h>

static Status sum_weights(SectionReader *reader, const Bits *set, Weight *total) {
    FOR_BITS (v, set, 0, reader->store->header.vertices) {
        Weight weight;
        TRY(section_weight(reader, v, &weight));
        *total = MIN(*total + weight, MAX_TOTAL_WEIGHT);
    }
    return STATUS_OK;
}

Status set_weight(Context *context, const Store *store, bool weighted, const Bits *set, Weight *weight) {
    *weight = 0;
    if (!weighted || !store_has(store, SECTION_WEIGHTS)) {
        *weight = bits_count(set, store->header.vertices);
        return STATUS_OK;
    }
    SectionReader reader;
    TRY(section_open(context, store, SECTION_WEIGHTS, &reader));
    return arena_finish(&reader.arena, sum_weights(&reader, set, weight));
}

/* Spaces the grades' ceilings by equal ratios, but at least 1 apart. */
static void space_grades(Weight lightest, Weight heaviest, Weight *ceilings) {
    ceilings[0] = lightest;
    for (size_t grade = 1; grade < WEIGHT_GRADES; grade++) {
        const double below = fmax(1, (double)ceilings[grade - 1]);
        const double ratio = pow((double)heaviest / below, 1.0 / (double)(WEIGHT_GRADES - grade));
        ceilings[grade] = MAX(ceilings[grade - 1] + 1, (Weight)(below * ratio));
    }
    ceilings[WEIGHT_GRADES - 1] = MAX(ceilings[WEIGHT_GRADES - 1], heaviest);
}

static Status grade_weights(SectionReader *reader, CoarseWeights *weights) {
    const Vertex vertices = reader->store->header.vertices;
    Weight lightest = MAX_TOTAL_WEIGHT, heaviest = 0, weight, ceilings[WEIGHT_GRADES];
    for (Vertex v = 0; v < vertices; v++) {
        TRY(section_weight(reader, v, &weight));
        lightest = MIN(lightest, weight);
        heaviest = MAX(heaviest, weight);
    }
    space_grades(lightest, heaviest, ceilings);
    for (size_t grade = 0; grade < WEIGHT_GRADES; grade++) weights->least[grade] = ceilings[grade];
    for (Vertex v = 0; v < vertices; v++) {
        TRY(section_weight(reader, v, &weight));
        size_t grade = 0;
        for (size_t step = WEIGHT_GRADES / 2; step; step /= 2)
            grade += ceilings[grade + step - 1] < weight ? step : 0;
        weights->grades[v] = (uint8_t)grade;
        weights->least[grade] = MIN(weights->least[grade], weight);
        weights->most[grade] = MAX(weights->most[grade], weight);
    }
    return STATUS_OK;
}

Status coarse_weights_load(Arena *arena, const Store *store, bool weighted, CoarseWeights *weights) {
    *weights = (CoarseWeights){.mean = 1};
    if (!weighted) return STATUS_OK;
    weights->mean = (double)store->header.total_weight / MAX(store->header.vertices, 1);
    weights->grades = ARENA_ARRAY(arena, uint8_t, store->header.vertices);
    TRY(arena->status);
    SectionReader reader;
    TRY(section_open(arena->context, store, SECTION_WEIGHTS, &reader));
    return arena_finish(&reader.arena, grade_weights(&reader, weights));
}
