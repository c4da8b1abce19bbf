/* A call's outcome as named values, so that it can grow without breaking callers.
 *
 * A key is NAME, or NAME[I] for an item of a list, or NAME[I].FIELD for a field of an object in a list.
 * A list's keys are added one after another, from item 0 up. */
#pragma once

#include "solve/scale.h"

typedef enum {
    RESULT_INTEGER,
    RESULT_FLAG,
    RESULT_REAL,
    RESULT_WEIGHT,
    RESULT_TEXT,
    RESULT_EMPTY_LIST
} ResultType;

typedef struct {
    char text[32];
} ResultKey;

typedef struct {
    ResultKey key;
    ResultType type;
    uint64_t integer; /* a weight has all three of these, and other types one */
    double real;
    const char *text;
} Result;

enum { RESULT_CAPACITY = 224 };

typedef struct {
    Arena arena; /* holds the texts */
    Result items[RESULT_CAPACITY];
    size_t count;
    char *json; /* made when first asked for */
} Results;

/* LIST[INDEX].FIELD, or LIST[INDEX] if `field` is NULL. */
ResultKey results_key(const char *list, size_t index, const char *field);

void results_clear(Results *results);

void results_add_integer(Results *results, const char *key, uint64_t value);
void results_add_flag(Results *results, const char *key, bool value);
void results_add_real(Results *results, const char *key, double value);

void results_add_weight(Results *results, const char *key, WeightScale scale, Weight stored);

/* Copies the text. Adds nothing if it is NULL. */
void results_add_text(Results *results, const char *key, const char *text);

/* Adds a list that has no items. */
void results_add_empty_list(Results *results, const char *key);

/* NULL if there is none. */
const Result *results_find(const Results *results, const char *key);

const char *results_json(Results *results);
