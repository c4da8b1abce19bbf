#include "api/results.h"

#include "api/escape.h"
#include "api/quantity.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Room for a key, a number and the punctuation around them. */
enum { JSON_ITEM_BYTES = 96 };

void results_clear(Results *results) {
    arena_close(&results->arena);
    results->count = 0;
    results->json = NULL;
}

static Result *add(Results *results, const char *key, ResultType type) {
    assert(results->count < RESULT_CAPACITY);
    Result *result = &results->items[results->count++];
    snprintf(result->key, sizeof result->key, "%s", key);
    result->type = type;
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

void results_add_text(Results *results, const char *key, const char *text) {
    if (!text) return;
    const size_t size = strlen(text) + 1;
    char *copy = ARENA_ARRAY(&results->arena, char, size);
    add(results, key, RESULT_TEXT)->text = copy ? memcpy(copy, text, size) : "";
}

const Result *results_find(const Results *results, const char *key) {
    for (size_t i = 0; i < results->count; i++)
        if (strcmp(results->items[i].key, key) == 0) return &results->items[i];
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
    case RESULT_TEXT:
        break;
    }
    *at++ = '"';
    return stpcpy(at + escape_json(result->text, at), "\"");
}

static bool continues_list(const Results *results, size_t i) {
    return i < results->count && strchr(results->items[i].key, '[') && !strstr(results->items[i].key, "[0]");
}

const char *results_json(Results *results) {
    if (results->json) return results->json;
    size_t capacity = sizeof "{}" + results->count * JSON_ITEM_BYTES;
    for (size_t i = 0; i < results->count; i++)
        if (results->items[i].type == RESULT_TEXT) capacity += ESCAPE_GROWTH * strlen(results->items[i].text);
    results->json = ARENA_ARRAY(&results->arena, char, capacity);
    if (!results->json) return "{\"status\": 4, \"error\": \"out of memory\"}";

    char *at = stpcpy(results->json, "{");
    for (size_t i = 0; i < results->count; i++) {
        const Result *result = &results->items[i];
        const int name_length = (int)strcspn(result->key, "[");
        const bool in_list = result->key[name_length];
        if (i) at = stpcpy(at, ", ");
        if (!continues_list(results, i))
            at += snprintf(at, JSON_ITEM_BYTES, "\"%.*s\": %s", name_length, result->key, in_list ? "[" : "");
        at = put_value(at, result);
        if (in_list && !continues_list(results, i + 1)) *at++ = ']';
    }
    *at = '}';
    return results->json;
}
