/* Numbers labels in order of first appearance, in a hash table of bounded size. */
#pragma once

#include "ids/labels.h"

/* Holds either ids or names. */
typedef struct {
    Arena arena;
    size_t memory;
    Vertex count;
    uint64_t *slots; /* 0, or part of an entry's hash above its place in the pool */
    size_t slot_count;
    uint8_t *pool; /* entries in order: a 32-bit number, a 32-bit size, then the bytes */
    size_t pool_size, pool_capacity;
    bool holds_names;
} Dictionary;

Dictionary dictionary_open(Context *context, size_t memory, bool holds_names);

/* Makes room for two more labels. `is_full` tells if the memory does not allow it. */
Status dictionary_reserve(Dictionary *dictionary, bool *is_full);

/* The label's number, which is `count` if the label is new. */
Vertex dictionary_number(Dictionary *dictionary, Label label);

/* The label's number, or NO_VERTEX if it has none. */
Vertex dictionary_find(const Dictionary *dictionary, Label label);

enum { PREFETCH_LABELS = 64 };

/* Starts to load what these labels will need, so that their cache misses overlap. */
void dictionary_prefetch(const Dictionary *dictionary, const Label *labels, size_t count);

/* Steps through the labels in order, from a `place` of 0. */
Label dictionary_next(const Dictionary *dictionary, size_t *place);

/* Empties it and frees its memory. It can be used again. */
void dictionary_clear(Dictionary *dictionary);
