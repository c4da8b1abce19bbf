#include "base/quantity.h"
#include "support/test.h"

#include <string.h>

TEST(quantities, sizes_are_in_powers_of_1024) {
    static const struct {
        const char *text;
        uint64_t bytes;
    } SIZES[] = {{"4096", 4096},         {"64k", 65536},         {"256M", 268435456}, {"256MB", 268435456},
                 {"256 MiB", 268435456}, {"1.5GiB", 1610612736}, {".5g", 536870912},  {"2T", 2199023255552}};
    static const char *const WRONG[] = {"",    "M",   "-1M", "1.2.3M", "12X",
                                        "1MM", "1iB", "nan", "0x10",   "9999999T"};
    uint64_t bytes;
    for (size_t i = 0; i < COUNT_OF(SIZES); i++) {
        REQUIRE(quantity_bytes(SIZES[i].text, &bytes));
        REQUIRE_EQUAL(bytes, SIZES[i].bytes);
    }
    for (size_t i = 0; i < COUNT_OF(WRONG); i++) REQUIRE(!quantity_bytes(WRONG[i], &bytes));
}

TEST(quantities, counts_are_exact_to_64_bits) {
    static const char *const WRONG[] = {"",       "-1", "1.5", "1e",     "1 ",    "18446744073709551616",
                                        "2e19",   ".",  "e3",  "1.25e1", "15e-1", "1.000",
                                        "1.2.3e9"};
    uint64_t count;
    REQUIRE(quantity_count("18446744073709551615", &count) && count == UINT64_MAX);
    REQUIRE(quantity_count("25e8", &count) && count == 2500000000);
    REQUIRE(quantity_count("1.5e8", &count) && count == 150000000);
    REQUIRE(quantity_count("1.8446744073709551615E+19", &count) && count == UINT64_MAX);
    REQUIRE(quantity_count("2500.0", &count) && count == 2500);
    REQUIRE(quantity_count("2500e-2", &count) && count == 25);
    REQUIRE(quantity_count("0e999999999999", &count) && count == 0);
    for (size_t i = 0; i < COUNT_OF(WRONG); i++) REQUIRE(!quantity_count(WRONG[i], &count));
}

TEST(quantities, times_take_units_and_exponents) {
    static const char *const WRONG[] = {"", ".", "-1", "inf", "1e999", "5ms", "1,5"};
    double seconds;
    REQUIRE(quantity_seconds("0.25", &seconds) && seconds == 0.25);
    REQUIRE(quantity_seconds("5e-01", &seconds) && seconds == 0.5);
    REQUIRE(quantity_seconds("1.5h", &seconds) && seconds == 5400);
    for (size_t i = 0; i < COUNT_OF(WRONG); i++) REQUIRE(!quantity_seconds(WRONG[i], &seconds));
    REQUIRE(strcmp(quantity_decimal(12.0034).text, "12.003400") == 0);
    REQUIRE(strcmp(quantity_decimal(0.9999999).text, "1.000000") == 0);
}
