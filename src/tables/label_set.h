/* A small set of labels by their hashes, for weighing what a table's first rows show. */
#pragma once

#include "ids/labels.h"

enum { LABEL_SET_SLOTS = 1024, LABEL_SET_CAPACITY = 768 };

/* Starts zeroed. */
typedef struct {
    uint64_t keys[LABEL_SET_SLOTS];
    size_t count;
} LabelSet;

static inline uint64_t text_key(Span text) {
    return label_key((Label){.name = text}) | 1;
}

/* The slot that holds the key, or the empty one where it belongs. */
static inline size_t label_set_slot(const LabelSet *set, uint64_t key) {
    size_t slot = (key >> 1) % LABEL_SET_SLOTS;
    while (set->keys[slot] && set->keys[slot] != key) slot = (slot + 1) % LABEL_SET_SLOTS;
    return slot;
}

static inline bool label_set_has(const LabelSet *set, Span label) {
    return set->keys[label_set_slot(set, text_key(label))] != 0;
}

/* Passes over an empty label, and any beyond the capacity. */
static inline void label_set_add(LabelSet *set, Span label) {
    if (!label.size || set->count == LABEL_SET_CAPACITY) return;
    uint64_t *slot = &set->keys[label_set_slot(set, text_key(label))];
    set->count += !*slot;
    *slot = text_key(label);
}
