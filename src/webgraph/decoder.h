/* Decodes a whole dump, and checks it against its properties. */
#pragma once

#include "webgraph/dump.h"

typedef struct {
    /* Gets each list that is not empty, in vertex order. Successors ascend, and may include the vertex. */
    Status (*take_list)(void *state, Vertex vertex, const Vertex *successors, size_t count);

    /* Optional. Learns how much of the budget the decoder is about to hold in all, so as to make room. */
    Status (*make_room)(void *state, size_t decoder_bytes);

    void *state;
} BvConsumer;

/* What the decoder holds of the budget while the lists in its window are short. */
size_t bv_decoder_bytes(void);

/* Fails if the window's lists need more than `memory`. Advances the monitor by the bytes it reads. */
Status bv_decode(Context *context, const BvDump *dump, size_t memory, BvConsumer consumer);
