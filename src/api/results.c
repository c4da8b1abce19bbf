#include "api/results.h"

#include "base/escape.h"
#include "base/quantity.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Room for a key, a number and the punctuation around them. */
enum { JSON_ITEM_BYTES = 112 };

ResultKey results_key(const char *list, size_t index, const char *field) {
    ResultKey key;
    snprintf(key.text, sizeof key.text, "%s[%zu]%s%s", list, index, field ? "." : "", field ? field : "");
    return key;
}

void results_clear(Results *results) {
    arena_close(&results->arena);
    results->count = 0;
    results->json = NULL;
}

static Result *add(Results *results, const char *key, ResultType type) {
    assert(results->count < RESULT_CAPACITY && strlen(key) < sizeof(ResultKey));
    Result *result = &results->items[results->count++];
    *result = (Result){.type = type, .integer = UINT64_MAX, .real = -1};
    snprintf(result->key.text, sizeof result->key.text, "%s", key);
    return result;
}

void results_add_integer(Results *results, const char *key, uint64_t value) {
    add(results, key, RESULT_INTEGER)->integer = value;
}

void results_add_flag(Results *results, const char *key, bool value) {
    add(results, key, RESULT_FLAG)->integer = value;
}

void results_add_real(Results *results, const char *key, double value) {
    add(results, key, RESULT_REAL)->real = value;
}

static const char *keep_text(Results *results, const char *text, const char *fallback) {
    const size_t size = strlen(text) + 1;
    char *copy = ARENA_ARRAY(&results->arena, char, size);
    return copy ? memcpy(copy, text, size) : fallback;
}

/* -1 unless the weight is whole and fits. */
static int64_t whole_weight(int64_t weight, int32_t exponent) {
    for (; exponent < 0 && weight % 10 == 0; exponent++) weight /= 10;
    for (; exponent > 0; exponent--)
        if (__builtin_mul_overflow(weight, 10, &weight)) return -1;
    return exponent ? -1 : weight;
}

void results_add_weight(Results *results, const char *key, WeightScale scale, Weight stored) {
    char text[WEIGHT_TEXT_CAPACITY];
    Result *result = add(results, key, RESULT_WEIGHT);
    result->integer = (uint64_t)whole_weight(stored - scale.offset, scale.exponent);
    result->real = scale_real(scale, stored);
    result->text = keep_text(results, scale_text(scale, stored, text), "null");
}

void results_add_text(Results *results, const char *key, const char *text) {
    if (text) add(results, key, RESULT_TEXT)->text = keep_text(results, text, "");
}

void results_add_empty_list(Results *results, const char *key) {
    add(results, key, RESULT_EMPTY_LIST);
}

const Result *results_find(const Results *results, const char *key) {
    for (size_t i = 0; i < results->count; i++)
        if (strcmp(results->items[i].key.text, key) == 0) return &results->items[i];
    return NULL;
}

static char *put_value(char *at, const Result *result) {
    switch (result->type) {
    case RESULT_INTEGER:
        return at + snprintf(at, sizeof(Decimal), "%" PRIu64, result->integer);
    case RESULT_FLAG:
        return stpcpy(at, result->integer ? "true" : "false");
    case RESULT_REAL:
        return stpcpy(at, quantity_decimal(result->real).text);
    case RESULT_WEIGHT:
        return stpcpy(at, result->text);
    case RESULT_EMPTY_LIST:
        return stpcpy(at, "[]");
    case RESULT_TEXT:
        break;
    }
    *at++ = '"';
    return stpcpy(at + escape_json(result->text, at), "\"");
}

/* Whether two keys are the same up to a mark that both have: '[' for one list, and '.' for one object. */
static bool share_prefix(const char *key, const char *other, char mark) {
    const char *end = strchr(key, mark);
    return end && strncmp(key, other, (size_t)(end - key) + 1) == 0;
}

/* Writes a result with its name, and with the brackets that the keys before and after it call for. */
static char *put_result(char *at, const char *before, const Result *result, const char *after) {
    const char *key = result->key.text, *list = strchr(key, '['), *field = strchr(key, '.');
    if (*before) at = stpcpy(at, ", ");
    if (!share_prefix(key, before, '['))
        at += snprintf(at, JSON_ITEM_BYTES, "\"%.*s\": %s", (int)strcspn(key, "["), key, list ? "[" : "");
    if (field)
        at +=
            snprintf(at, JSON_ITEM_BYTES, "%s\"%s\": ", share_prefix(key, before, '.') ? "" : "{", field + 1);
    at = put_value(at, result);
    if (field && !share_prefix(key, after, '.')) *at++ = '}';
    if (list && !share_prefix(key, after, '[')) *at++ = ']';
    return at;
}

const char *results_json(Results *results) {
    if (results->json) return results->json;
    size_t capacity = sizeof "{}" + results->count * JSON_ITEM_BYTES;
    for (size_t i = 0; i < results->count; i++)
        if (results->items[i].type == RESULT_TEXT) capacity += ESCAPE_GROWTH * strlen(results->items[i].text);
    results->json = ARENA_ARRAY(&results->arena, char, capacity);
    if (!results->json) return "{\"status\": 4, \"error\": \"out of memory\"}";

    char *at = stpcpy(results->json, "{");
    for (size_t i = 0; i < results->count; i++)
        at = put_result(at, i ? results->items[i - 1].key.text : "", &results->items[i],
                        i + 1 < results->count ? results->items[i + 1].key.text : "");
    *at = '}';
    return results->json;
}
