/* What the parts of a pass decide at the same time, kept apart from the task until the pass is over. */
#pragma once

#include "stream/task.h"

typedef struct {
    Bits *taken;            /* each part writes only its own vertices */
    _Atomic Bits *excluded; /* any part may write any */
} Decisions;

static inline size_t decisions_bytes(Vertex vertices) {
    return 2 * (bits_bytes(vertices) + 8 * KIB);
}

static inline void decide_to_exclude(const Decisions *decisions, Vertex v) {
    _Atomic Bits *word = &decisions->excluded[v / WORD_BITS];
    const Bits bit = (Bits)1 << v % WORD_BITS;
    if (!(atomic_load_explicit(word, memory_order_relaxed) & bit))
        atomic_fetch_or_explicit(word, bit, memory_order_relaxed);
}

/* Runs a job that fills in `decisions` over the live vertices, and settles those that it decided. A vertex
 * that was both taken and excluded stays live. */
Status deciding_pass(StoredTask *task, Decisions *decisions, PartJob *job, void *state);
