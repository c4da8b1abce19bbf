/* Stored weights are whole numbers in a unit that is a power of ten. These give the user's own numbers back.
 */
#pragma once

#include "base/types.h"

enum { WEIGHT_TEXT_CAPACITY = 48 };

/* Spells `weight` times 10 to the `exponent` exactly, as a JSON number, and returns `text`. */
const char *weight_text(int64_t weight, int32_t exponent, char text[WEIGHT_TEXT_CAPACITY]);

/* The same value as the nearest double. */
double weight_real(int64_t weight, int32_t exponent);
