#include "solve/scale.h"

#include "store/section.h"

#include <assert.h>

typedef struct {
    const Bits *set;
    Weight sum;
} NegativeSum;

static Status add_negative(void *state, Vertex v, uint64_t size) {
    NegativeSum *negatives = state;
    if (!negatives->set || bits_has(negatives->set, v)) negatives->sum += (Weight)size;
    return STATUS_OK;
}

Status scale_of_set(Context *context, const Store *store, const Bits *set, bool weighted,
                    WeightScale *scale) {
    NegativeSum negatives = {.set = set};
    if (weighted) TRY(section_visit_pairs(context, store, SECTION_NEGATIVES, add_negative, &negatives));
    *scale = (WeightScale){weighted ? store->header.weight_exponent : 0, negatives.sum};
    return STATUS_OK;
}

Status scale_of_problem(Context *context, const Store *store, Problem problem, bool weighted,
                        WeightScale *scale) {
    if (problem == PROBLEM_VERTEX_COVER) return scale_of_set(context, store, NULL, weighted, scale);
    *scale = (WeightScale){.exponent = weighted ? store->header.weight_exponent : 0};
    return STATUS_OK;
}

Weight scale_target(WeightScale scale, Numeral target, Problem problem) {
    static const uint64_t BEYOND_ANY_SET = MAX_TOTAL_WEIGHT + 1;
    assert(!target.is_negative);
    uint64_t units = target.digits;
    bool has_fraction = false;
    for (int32_t i = scale.exponent; i < target.exponent && units && units < BEYOND_ANY_SET; i++)
        units = units > BEYOND_ANY_SET / 10 ? BEYOND_ANY_SET : units * 10;
    for (int32_t i = target.exponent; i < scale.exponent && units; i++) {
        has_fraction |= units % 10 != 0;
        units /= 10;
    }
    const bool rounds_up = has_fraction && problem != PROBLEM_VERTEX_COVER;
    return (Weight)MIN(units + rounds_up, BEYOND_ANY_SET) + scale.offset;
}
