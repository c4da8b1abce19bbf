/* What each option is called, what it takes and where it is kept. */
#pragma once

#include "api/options.h"

typedef enum {
    KIND_SWITCH,    /* bool */
    KIND_COUNT,     /* uint64_t, from `least` to `most` */
    KIND_NUMERAL,   /* Numeral, not negative */
    KIND_BYTES,     /* uint64_t */
    KIND_SECONDS,   /* double */
    KIND_CHOICE,    /* unsigned */
    KIND_TEXT,      /* const char * */
    KIND_TEXTS,     /* TextList */
    KIND_PART,      /* Part */
    KIND_PARAMETER, /* the one in Parameters that `parameter` names; if that is NULL, the value is NAME=VALUE
                     */
} OptionKind;

typedef struct {
    const char *word, *help;
} Choice;

typedef struct {
    mis_option shown;
    OptionKind kind;
    size_t offset, size; /* of its field in Options */
    uint64_t least, most;
    Choice (*choice)(size_t index); /* no word after the last */
    const char *parameter;
} OptionRow;

/* NULL if there is none. */
const OptionRow *option_named(const char *name);
