/* A label as text, whether it is a name or an id. */
#pragma once

#include "ids/decimal.h"
#include "ids/labels.h"

/* An id is spelled into `digits`. */
static inline Span label_spelling(Label label, char digits[DECIMAL_CAPACITY]) {
    return label.name.at ? label.name : (Span){digits, (size_t)(put_decimal(digits, label.id) - digits)};
}
