/* Builds the graph of an edge list, whose vertices are only known once it has all been read. While the labels
 * are ids, the edges just wait in a spool; ids that lie close together are then ranked through a bit set.
 * Names and scattered ids go through a label map. */
#pragma once

#include "reading/label_map.h"

typedef struct {
    Reading *reading;
    Spool id_pairs;
    uint64_t edges, least_id, greatest_id;
    LabelMap map;
} Numbering;

/* Close it on failure too. */
Status numbering_open(Reading *reading, Numbering *numbering);

static inline bool numbering_has_names(const Numbering *numbering) {
    return numbering->map.reading != NULL;
}

/* Only before the first names. */
static inline Status numbering_add_ids(Numbering *numbering, uint64_t from, uint64_t to) {
    numbering->edges++;
    numbering->least_id = MIN(numbering->least_id, MIN(from, to));
    numbering->greatest_id = MAX(numbering->greatest_id, MAX(from, to));
    return spool_put_pair(&numbering->id_pairs, from, to);
}

/* The first call turns the ids so far into names. */
Status numbering_add_names(Numbering *numbering, Span from, Span to);

/* If `status` is STATUS_OK, writes the lists and the labels. Closes the numbering either way. */
Status numbering_finish(Numbering *numbering, Status status);
