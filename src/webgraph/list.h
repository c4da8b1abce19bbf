/* Decodes the body of one BV successor list. */
#pragma once

#include "webgraph/format.h"

typedef struct {
    const Vertex *at;
    size_t size;
} Successors;

/* Reads what follows the degree and the reference of `vertex` into list[0, degree), and needs no other
 * memory. `reference` is NULL if the list has none. Returns NULL, or what is wrong with the list; a fault in
 * the reader is the caller's to notice. */
const char *bv_read_list(BitReader *reader, const BvFormat *format, Vertex vertex,
                         const Successors *reference, Vertex *list, size_t degree);
