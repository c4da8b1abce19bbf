/* Collects vertex weights in any order, and writes them as whole numbers in a unit that is a power of ten. */
#pragma once

#include "ids/records.h"
#include "input/text.h"
#include "store/writer.h"

/* What the weights so far show about one decimal mark. */
typedef struct {
    uint64_t doubtful_line; /* the first where it may as well part thousands; 0 if none */
    bool is_decimal;        /* for certain, on some line */
} MarkEvidence;

/* Starts as {.records = records_open(...)}, and ends with records_close. */
typedef struct {
    Records records; /* of vertex, line and weight */
    bool is_used;
    bool doubts_points; /* the file is in a style where 1.250 can be 1250 */

    uint64_t count;
    long double total; /* of the weights' sizes */
    int32_t least_exponent;
    bool has_reals; /* some weight has a decimal mark or an exponent */
    MarkEvidence comma, point;
} Weights;

/* Reads a word of the current line as a weight. */
Status weight_parse(const Text *text, Span word, Numeral *weight);

/* A weight whose vertex is still to be looked up. */
typedef struct {
    uint64_t digits;
    uint16_t tag; /* the biased exponent, the sign, and whether digits were cut */
} PendingWeight;

/* The two halves of weights_add. */
PendingWeight weights_note(Weights *weights, Numeral weight, uint64_t line);
Status weights_place(Weights *weights, Vertex v, PendingWeight weight, uint64_t line);

/* The weight's exponent must be within the range of a double's. */
static inline Status weights_add(Weights *weights, Vertex v, Numeral weight, uint64_t line) {
    return weights_place(weights, v, weights_note(weights, weight, line), line);
}

/* Vertices that were given no weight get 1, with a notice. `name` is where the weights came from. */
Status weights_write(Weights *weights, const char *name, StoreWriter *writer);
