/* Numbers as users type them and as programs read them, whatever the locale. */
#pragma once

#include "base/types.h"

/* Each is false unless all of the text is such a quantity, and it fits. */
bool quantity_count(const char *text, uint64_t *count);   /* 250, 1e9, 1.5e+08 */
bool quantity_bytes(const char *text, uint64_t *bytes);   /* 4096, 256M, 1.5GiB */
bool quantity_seconds(const char *text, double *seconds); /* 0.5, 90s, 10m, 2h */

typedef struct {
    char text[32];
} Decimal;

/* A number that is not negative, to six places. */
Decimal quantity_decimal(double value);
