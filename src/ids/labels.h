/* What the user calls a store's vertices: numbers counted from a first id, ids of their own, or names. */
#pragma once

#include "input/scan.h"
#include "store/section.h"
#include "store/writer.h"

/* What the names of a bipartite input's two sides start with. */
extern const char *const SIDE_PREFIXES[2];

/* A name if `name.at` is set, else an id. */
typedef struct {
    uint64_t id;
    Span name;
} Label;

typedef struct {
    const Store *store;
    SectionReader section; /* open for ids and names */
    Vertex names_read;
    uint32_t name_size;
    char name[MAX_NAME];
} LabelReader;

static inline bool has_names(const Store *store) {
    return store_has(store, SECTION_NAMES);
}

/* Whether vertex v's label is just first_id + v. */
static inline bool has_counted_ids(const Store *store) {
    return !has_names(store) && !store_has(store, SECTION_IDS);
}

Status label_reader_open(Context *context, const Store *store, LabelReader *reader);

/* Fast while v does not descend. A name lasts until the next call. */
Status label_read(LabelReader *reader, Vertex v, Label *label);

/* Harmless on a zeroed or closed reader. */
void label_reader_close(LabelReader *reader);

/* Equal labels have equal keys, and keys of ids ascend with them. */
uint64_t label_key(Label label);

/* Appends the next vertex's name. */
Status write_name(StoreWriter *writer, Span name);
