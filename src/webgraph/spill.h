/* An array of vertices in scratch that grows at its end, for lists too long to hold in memory. */
#pragma once

#include "base/file.h"
#include "sort/ascending.h"
#include "sort/lists.h"

enum { SPILL_BUFFER = LONGEST_STRETCH };

/* Starts zeroed but for its context; the file is opened when needed. A failure stays in `status`, and what is
 * read after it is arbitrary. */
typedef struct {
    Context *context;
    Scratch scratch;
    Status status;
    uint64_t discarded, stored; /* the file holds the positions between these */
    size_t waiting;
    uint64_t cache_position;
    size_t cached;
    Vertex tail[SPILL_BUFFER], cache[SPILL_BUFFER + VERTEX_STEP];
} Spill;

/* Makes all that was put readable. */
void spill_flush(Spill *spill);

static inline void spill_put(Spill *spill, Vertex value) {
    spill->tail[spill->waiting++] = value;
    if (spill->waiting == SPILL_BUFFER) spill_flush(spill);
}

/* Fills the cache from this position on. */
void spill_load(Spill *spill, uint64_t position);

/* Fast for ascending positions. */
static inline Vertex spill_get(Spill *spill, uint64_t position) {
    if (position - spill->cache_position >= spill->cached) spill_load(spill, position);
    return spill->cache[position - spill->cache_position];
}

/* Frees the disk space before this position. */
void spill_discard(Spill *spill, uint64_t position);
