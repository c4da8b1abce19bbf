/* Decodes a whole dump, and checks it against its properties. */
#pragma once

#include "webgraph/dump.h"

/* Gets all lists that are not empty, in vertex order; a very long one comes in several calls. Successors
 * ascend, and may include the vertex. */
typedef Status BvConsumer(void *state, Vertex vertex, const Vertex *successors, size_t count);

/* The most that decoding takes from the budget, whatever the dump. */
size_t bv_decoder_bytes(void);

/* Advances the monitor by the bytes that it reads. */
Status bv_decode(Context *context, const BvDump *dump, BvConsumer *consume, void *state);
