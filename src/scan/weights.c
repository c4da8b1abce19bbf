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
static void space_grades(Weight lightest, Weight heaviest, size_t count, Weight *ceilings) {
    ceilings[0] = lightest;
    for (size_t grade = 1; grade < count; grade++) {
        const double below = fmax(1, (double)ceilings[grade - 1]);
        const double ratio = pow((double)heaviest / below, 1.0 / (double)(count - grade));
        ceilings[grade] = MAX(ceilings[grade - 1] + 1, (Weight)(below * ratio));
    }
    ceilings[count - 1] = MAX(ceilings[count - 1], heaviest);
}

static Status grade_weights(SectionReader *reader, CoarseWeights *weights) {
    const Vertex vertices = reader->store->header.vertices;
    const size_t count = (size_t)1 << weights->grade_bits;
    Weight lightest = MAX_TOTAL_WEIGHT, heaviest = 0, weight, ceilings[WEIGHT_GRADES];
    for (Vertex v = 0; v < vertices; v++) {
        TRY(section_weight(reader, v, &weight));
        lightest = MIN(lightest, weight);
        heaviest = MAX(heaviest, weight);
    }
    space_grades(lightest, heaviest, count, ceilings);
    for (size_t grade = 0; grade < count; grade++) weights->least[grade] = ceilings[grade];
    for (Vertex v = 0; v < vertices; v++) {
        TRY(section_weight(reader, v, &weight));
        size_t grade = 0;
        for (size_t step = count / 2; step; step /= 2)
            grade += ceilings[grade + step - 1] < weight ? step : 0;
        const uint64_t bit = (uint64_t)v * weights->grade_bits;
        weights->grades[bit / 8] |= (uint8_t)(grade << bit % 8);
        weights->least[grade] = MIN(weights->least[grade], weight);
        weights->most[grade] = MAX(weights->most[grade], weight);
    }
    return STATUS_OK;
}

Status coarse_weights_load(Arena *arena, const Store *store, bool weighted, size_t spare,
                           CoarseWeights *weights) {
    *weights = (CoarseWeights){.mean = 1};
    if (!weighted) return STATUS_OK;
    weights->mean = (double)store->header.total_weight / MAX(store->header.vertices, 1);
    const size_t available = memory_available(arena->context), one_bit = bits_bytes(store->header.vertices);
    weights->grade_bits = 8;
    while (weights->grade_bits > 1 && weights->grade_bits * one_bit + 64 * KIB + spare > available)
        weights->grade_bits /= 2;
    weights->grades = ARENA_ARRAY(arena, uint8_t, weights->grade_bits * one_bit);
    TRY(arena->status);
    SectionReader reader;
    TRY(section_open(arena->context, store, SECTION_WEIGHTS, &reader));
    return arena_finish(&reader.arena, grade_weights(&reader, weights));
}
