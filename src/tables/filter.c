#include "tables/filter.h"

#include <inttypes.h>

static const struct {
    const char *sign;
    bool passes[3];
} OPERATORS[] = {{">=", {false, true, true}},  {"<=", {true, true, false}}, {"!=", {true, false, true}},
                 {"==", {false, true, false}}, {">", {false, false, true}}, {"<", {true, false, false}},
                 {"=", {false, true, false}}};

static bool is_ordering(const RowTest *test) {
    return test->passes[0] != test->passes[2];
}

static Status parse_test(Context *context, const char *given, RowTest *test) {
    const char *sign = given + strcspn(given, "<>=!");
    *test =
        (RowTest){.given = given, .column_name = span_strip((Span){given, (size_t)(sign - given)}, "'\"")};
    for (size_t i = 0; test->column_name.size && i < COUNT_OF(OPERATORS); i++) {
        const size_t size = strlen(OPERATORS[i].sign);
        if (strncmp(sign, OPERATORS[i].sign, size) != 0) continue;
        memcpy(test->passes, OPERATORS[i].passes, sizeof test->passes);
        const Span value = span_strip((Span){sign + size, strlen(sign + size)}, "");
        if (value.size && strchr("<>=", *value.at)) break;
        test->value = span_strip(value, "'\"");
        test->is_numeric = parse_numeral(value, &test->number);
        if (test->is_numeric && test->number.may_be_thousands && test->number.mark == ',')
            return FAIL(context, STATUS_USAGE,
                        "--where '%s': write the number with a decimal point and no thousands mark", given);
        if (test->is_numeric || !is_ordering(test)) return STATUS_OK;
        return FAIL(context, STATUS_USAGE, "--where '%s': %s needs a number; only = and != compare text",
                    given, OPERATORS[i].sign);
    }
    return FAIL(
        context, STATUS_USAGE,
        "--where takes a column, one of > >= < <= = != and a value, in quotes as in 'score>0.5', not '%s'",
        given);
}

Status filter_parse(Context *context, TextList where, Filter *filter) {
    if (where.count > MAX_ROW_TESTS)
        return FAIL(context, STATUS_USAGE, "--where may be given up to %d times", MAX_ROW_TESTS);
    for (filter->count = 0; filter->count < where.count; filter->count++)
        TRY(parse_test(context, where.texts[filter->count], &filter->tests[filter->count]));
    return STATUS_OK;
}

bool is_missing_value(Span text) {
    static const char *const MISSING[] = {"", ".", "NA", "N/A", "nan", "-nan", "null", "None", "\\N", "<NA>"};
    if (text.size > 4 || (text.size && is_digit(text.at[text.size - 1]))) return false;
    for (size_t i = 0; i < COUNT_OF(MISSING); i++)
        if (span_is(text, MISSING[i])) return true;
    return false;
}

static bool parse_cell(Span cell, Numeral *number) {
    if (parse_numeral(cell, number)) return true;
    const Span word = span_strip(cell, "+-");
    *number = (Numeral){.digits = 1, .exponent = INT32_MAX / 2, .is_negative = cell.size && *cell.at == '-'};
    return span_is(word, "inf") || span_is(word, "infinity");
}

Status filter_test(Filter *filter, const Text *text, char delimiter, const Row *row, bool *passes) {
    *passes = true;
    for (RowTest *test = filter->tests; test < filter->tests + filter->count; test++) {
        const Span cell = row_text(row, test->column);
        Numeral number;
        if (test->is_numeric && parse_cell(cell, &number)) {
            if (number.may_be_thousands && number.mark == ',' && delimiter != ';')
                return TEXT_FAIL(
                    text, "the comma in %.*s may part decimals or thousands, so --where cannot test it",
                    SHOWN(cell));
            *passes &= test->passes[numeral_compare(number, test->number) + 1];
        } else if (test->is_numeric && (is_ordering(test) || is_missing_value(cell))) {
            test->non_numbers++;
            *passes = false;
        } else {
            *passes &= test->passes[span_equals(cell, test->value)];
        }
    }
    return STATUS_OK;
}

void filter_report(const Filter *filter, Monitor *monitor, const char *input) {
    for (const RowTest *test = filter->tests; test < filter->tests + filter->count; test++)
        if (test->non_numbers)
            monitor_notice(monitor, "%s: %" PRIu64 " %s not a number, which fails --where '%s'", input,
                           test->non_numbers, test->non_numbers == 1 ? "cell is" : "cells are", test->given);
}
