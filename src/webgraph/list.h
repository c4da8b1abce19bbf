/* Decodes the body of one BV successor list. */
#pragma once

#include "webgraph/format.h"
#include "webgraph/spill.h"

/* In memory, or, if `at` is NULL, in the spill from `position` on. */
typedef struct {
    Vertex *at;
    uint64_t position;
    size_t size;
} Successors;

/* Reads what follows the degree and the reference of `vertex`. The caller sets the list's size, and its place
 * if that is in memory; no other memory is needed. `reference` is NULL if the list has none.
 * Returns NULL, or what is wrong with the list. A failure of the reader or the spill is left in them. */
const char *bv_read_list(BitReader *reader, const BvFormat *format, Spill *spill, Vertex vertex,
                         const Successors *reference, Successors *list);
