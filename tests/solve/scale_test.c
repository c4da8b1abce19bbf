#include "solve/scale.h"
#include "support/test.h"

TEST(weight_scale, a_target_is_rounded_so_that_reaching_it_is_enough) {
    const WeightScale tenths = {.exponent = -1}, with_negatives = {.exponent = -1, .offset = 20};
    const Numeral between = {.digits = 1225, .exponent = -2};
    REQUIRE_EQUAL(scale_target(tenths, between, PROBLEM_CLIQUE), 123);
    REQUIRE_EQUAL(scale_target(with_negatives, between, PROBLEM_VERTEX_COVER), 142);
    REQUIRE_EQUAL(scale_target(tenths, (Numeral){.digits = 15, .exponent = 2}, PROBLEM_CLIQUE), 15000);
    REQUIRE_EQUAL(scale_target(tenths, (Numeral){.digits = 1, .exponent = -90}, PROBLEM_CLIQUE), 1);
    REQUIRE(scale_target(tenths, (Numeral){.digits = 1, .exponent = 90}, PROBLEM_CLIQUE) > MAX_TOTAL_WEIGHT);
}
