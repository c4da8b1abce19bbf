/* Builds a graph whose vertices are only known once it has all been read. While the labels are ids, the links
 * just wait in a spool; ids that lie close together are then ranked through a bit set. Names and scattered
 * ids go through a label map. */
#pragma once

#include "base/bits.h"
#include "reading/label_map.h"

/* The ids that occur, less the least, and how many of them come before each word. */
typedef struct {
    Arena arena;
    Bits *present; /* NULL if no id from the least to the greatest is missing */
    Vertex *before;
} IdRanks;

typedef struct {
    Reading *reading;
    Spool id_links;
    uint64_t edges, lone_vertices, least_id, greatest_id;
    bool is_declared;
    LabelMap map;
    IdRanks ranks;
    Vertex vertices; /* after numbering_resolve */
} LabelNumbering;

/* Close it on failure too. */
Status numbering_open(Reading *reading, LabelNumbering *numbering);

static inline bool numbering_has_names(const LabelNumbering *numbering) {
    return numbering->map.reading != NULL;
}

/* Only before the first names. */
static inline Status numbering_add_ids(LabelNumbering *numbering, uint64_t from, uint64_t to) {
    numbering->edges++;
    numbering->least_id = MIN(numbering->least_id, MIN(from, to));
    numbering->greatest_id = MAX(numbering->greatest_id, MAX(from, to));
    return link_put(&numbering->id_links, (InputLink){from, to, true});
}

/* The first call turns the ids so far into names. */
Status numbering_add_names(LabelNumbering *numbering, Span from, Span to);

/* The same two for a vertex without an edge. */
Status numbering_add_id(LabelNumbering *numbering, uint64_t id);
Status numbering_add_name(LabelNumbering *numbering, Span name);

/* After the last id: makes vertices of `count` ids from `first_id`, among which all ids so far must lie. */
void numbering_declare(LabelNumbering *numbering, uint64_t first_id, Vertex count);

/* If `status` is STATUS_OK, writes the lists and the labels. Closes the numbering either way. */
Status numbering_finish(LabelNumbering *numbering, Status status);

/* The steps of numbering_finish, for a reader that adds only lone vertices and then makes its own edges. The
 * first writes a pair of the vertex and 0 to `mentions` for each one added, in order. The reader then starts
 * the graph, and the second ends it. */
Status numbering_resolve(LabelNumbering *numbering, Spool *mentions);
Status numbering_write(LabelNumbering *numbering);
void numbering_close(LabelNumbering *numbering);
