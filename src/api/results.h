/* A call's outcome as named values, so that it can grow without breaking callers. */
#pragma once

#include "base/memory.h"

typedef enum { RESULT_INTEGER, RESULT_FLAG, RESULT_REAL, RESULT_TEXT } ResultType;

typedef struct {
    char key[32]; /* a list's items are consecutive, and keyed NAME[0], NAME[1] and so on */
    ResultType type;
    union {
        uint64_t integer;
        double real;
        const char *text;
    };
} Result;

enum { RESULT_CAPACITY = 96 };

typedef struct {
    Arena arena; /* holds the texts */
    Result items[RESULT_CAPACITY];
    size_t count;
    char *json; /* made when first asked for */
} Results;

void results_clear(Results *results);

void results_add_integer(Results *results, const char *key, uint64_t value);
void results_add_flag(Results *results, const char *key, bool value);
void results_add_real(Results *results, const char *key, double value);

/* Copies the text. Adds nothing if it is NULL. */
void results_add_text(Results *results, const char *key, const char *text);

/* NULL if there is none. */
const Result *results_find(const Results *results, const char *key);

const char *results_json(Results *results);
