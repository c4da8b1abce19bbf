/* A pass that changes shared state, on all threads and yet repeatably. In short rounds, threads pick the
 * lists that look promising while nothing changes; then one thread acts on those, in a fixed order. */
#pragma once

#include "stream/task.h"

typedef struct {
    const Bits *wanted; /* the vertices to visit; `apply` may change it */
    void *state;

    /* On any thread; it may change nothing but v's own bit in `wanted`. Returns v's list, from whole_list, if
     * v is promising. Vertices with more than PIECE_CAPACITY neighbours are never shown. */
    bool (*filter)(const void *state, Vertex v, Scanner *scanner, Piece *list);

    /* Earlier calls may have changed what made v promising, so it must look again. */
    void (*apply)(void *state, Vertex v, Piece list);

    bool must_finish; /* even if the effort stops */
} FilteredPass;

size_t filtered_pass_bytes(const StoredTask *task);

Status filtered_pass_run(StoredTask *task, const FilteredPass *pass);
