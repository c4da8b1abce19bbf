/* Decodes a whole dump on all threads, checks it against its properties, and indexes it. */
#pragma once

#include "webgraph/decoder.h"

typedef struct {
    const char *phase; /* for the monitor */
    void *state;

    /* Forgets any lists so far. This many slices follow. */
    Status (*start)(void *state, size_t slices);

    /* Reads one slice's lists to their end. Runs on any thread. */
    Status (*take_slice)(void *state, ListReader *lists);
} BvConsumer;

/* Each thread needs bv_decoder_bytes, beside what the consumer takes. The index stays in the arena. It and
 * the list of slices take up to `index_bytes`, which is at least bv_index_least_bytes. */
Status bv_first_pass(Arena *arena, const BvDump *dump, const BvConsumer *consumer, size_t index_bytes,
                     BvIndex *index);

size_t bv_index_least_bytes(unsigned threads);
