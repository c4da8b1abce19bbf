#include "base/parameters.h"

#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PARAMETER_DEFAULT(type, name, initial, ...) .name = (initial),
#define PARAMETER_ROW(type, name, initial, least, most, help)                                                \
    {#name,                                                                                                  \
     help,                                                                                                   \
     initial,                                                                                                \
     least,                                                                                                  \
     most,                                                                                                   \
     _Generic((type)0, uint32_t                                                                              \
              : true, double                                                                                 \
              : false),                                                                                      \
     offsetof(Parameters, name)},

static const Parameters DEFAULTS = {PARAMETER_LIST(PARAMETER_DEFAULT)};
const ParameterInfo PARAMETER_TABLE[] = {PARAMETER_LIST(PARAMETER_ROW)};
const size_t PARAMETER_COUNT = COUNT_OF(PARAMETER_TABLE);

Parameters parameters_default(void) {
    return DEFAULTS;
}

const Parameters *parameters_or_default(const Parameters *parameters) {
    return parameters ? parameters : &DEFAULTS;
}

/* NAN unless all of the text is a number. The decimal point is '.' whatever the caller's locale. */
static Status parse_number(Context *context, const char *text, double *value) {
    locale_t plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
    if (!plain) return FAIL_SYSTEM(context, errno, "cannot load the C locale");
    char *end;
    *value = strtod_l(text, &end, plain);
    freelocale(plain);
    if (end == text || *end || text[strspn(text, "0123456789+-.eE")]) *value = NAN;
    return STATUS_OK;
}

static Status assign(Context *context, Parameters *parameters, const ParameterInfo *info, const char *text) {
    double value;
    TRY(parse_number(context, text, &value));
    const bool in_range = value >= info->least && value <= info->most;
    if (!in_range || (info->is_whole && value != floor(value)))
        return FAIL(context, STATUS_USAGE, "parameter %s takes a %snumber from %.10g to %.10g, not '%s'",
                    info->name, info->is_whole ? "whole " : "", info->least, info->most, text);
    void *field = (char *)parameters + info->offset;
    if (info->is_whole)
        *(uint32_t *)field = (uint32_t)value;
    else
        *(double *)field = value;
    return STATUS_OK;
}

Status parameters_set(Context *context, Parameters *parameters, const char *name, const char *text) {
    for (size_t i = 0; i < PARAMETER_COUNT; i++)
        if (strcmp(name, PARAMETER_TABLE[i].name) == 0)
            return assign(context, parameters, &PARAMETER_TABLE[i], text);
    return FAIL(context, STATUS_USAGE, "there is no parameter '%s'", name);
}
