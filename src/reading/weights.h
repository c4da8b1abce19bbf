/* Collects vertex weights in any order, and writes them as a store's section. */
#pragma once

#include "ids/records.h"
#include "input/text.h"
#include "store/writer.h"

typedef struct {
    Records records; /* of vertex, line and weight */
    bool is_used;
} Weights;

/* Reads a word of the current line as a weight. */
Status weight_parse(const Text *text, Span word, Weight *weight);

Status weights_add(Weights *weights, Vertex v, Weight weight, uint64_t line);

/* Vertices that were given no weight get 1, with a notice. `text` is where the weights came from. */
Status weights_write(Weights *weights, const Text *text, StoreWriter *writer);
