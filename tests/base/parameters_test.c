#include "base/parameters.h"

#include "support/test.h"

#include <stdio.h>

static double value_of(const Parameters *parameters, const ParameterInfo *info) {
    const void *field = (const char *)parameters + info->offset;
    return info->is_whole ? *(const uint32_t *)field : *(const double *)field;
}

TEST(parameters, each_takes_its_whole_range_and_no_more) {
    for (const ParameterInfo *info = PARAMETER_TABLE; info < PARAMETER_TABLE + PARAMETER_COUNT; info++) {
        Parameters parameters = parameters_default();
        REQUIRE(value_of(&parameters, info) == info->initial);
        const double inside[] = {info->least, info->most, info->initial},
                     outside[] = {info->least - 1, info->most + 1};
        char text[64];
        for (size_t i = 0; i < COUNT_OF(inside); i++) {
            snprintf(text, sizeof text, "%.17g", inside[i]);
            REQUIRE_OK(parameters_set(context, &parameters, info->name, text));
            REQUIRE(value_of(&parameters, info) == inside[i]);
        }
        for (size_t i = 0; i < COUNT_OF(outside); i++) {
            snprintf(text, sizeof text, "%.17g", outside[i]);
            REQUIRE_EQUAL(parameters_set(context, &parameters, info->name, text), STATUS_USAGE);
            REQUIRE_CONTAINS(context->message, info->name);
            REQUIRE(value_of(&parameters, info) == info->initial);
            context_recover(context);
        }
    }
}

TEST(parameters, refuses_unknown_names_and_malformed_numbers) {
    Parameters parameters = parameters_default();
    const char *const texts[] = {"", " 5", "5 ", "5x", "0x10", "nan", "inf", "2.5", "1e", "--3", "1,5"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        REQUIRE_EQUAL(parameters_set(context, &parameters, "ares_period", texts[i]), STATUS_USAGE);
    context_recover(context);
    REQUIRE_EQUAL(parameters_set(context, &parameters, "ares", "1"), STATUS_USAGE);
    REQUIRE_CONTAINS(context->message, "no parameter 'ares'");
    REQUIRE_OK(parameters_set(context, &parameters, "ares_period", "2e3"));
    REQUIRE_EQUAL(parameters.ares_period, 2000);
}
