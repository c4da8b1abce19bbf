/* Finds the vertices that a text names by id or name. Labels that come in the store's order are matched as
 * they come; once one does not, the rest wait for a sort. */
#pragma once

#include "ids/labels.h"
#include "ids/records.h"
#include "input/text.h"

/* Receives the vertex for a label on `line`, and the value and the tag that came with it. */
typedef Status VertexFound(void *state, Vertex v, uint64_t value, uint16_t tag, uint64_t line);

typedef struct {
    const Text *text;
    VertexFound *found;
    void *state;
    LabelReader labels;
    Vertex next; /* the first vertex not yet passed */
    Records waiting;
} Lookup;

/* Sorts in `memory`. Close the lookup on failure too. */
Status lookup_open(const Text *text, const Store *store, size_t memory, VertexFound *found, void *state,
                   Lookup *lookup);

/* For a label on the text's current line, of the kind that the store has. */
Status lookup_add(Lookup *lookup, Label label, uint64_t value, uint16_t tag);

/* The same for a label as spelled. */
Status lookup_add_text(Lookup *lookup, Span text, uint64_t value, uint16_t tag);

/* Delivers the vertices that are still owed. */
Status lookup_finish(Lookup *lookup);

/* Harmless on a zeroed or closed lookup. */
void lookup_close(Lookup *lookup);
