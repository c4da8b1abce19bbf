/* Reads a store's sections as a stream of checked bytes. */
#pragma once

#include "store/store.h"

typedef struct {
    Arena arena;
    const Store *store;
    SectionKind kind;
    uint64_t position; /* in the content; assign to it to seek */
    uint64_t loaded;   /* the number of the chunk in the buffer */
    uint8_t *chunk;
} SectionReader;

/* The store must have the section. */
Status section_open(Context *context, const Store *store, SectionKind kind, SectionReader *reader);
Status section_read(SectionReader *reader, void *bytes, size_t size);

/* Vertex v's id, from SECTION_IDS, or its weight, from SECTION_WEIGHTS. Fast in vertex order. */
Status section_id(SectionReader *reader, Vertex v, uint64_t *id);
Status section_weight(SectionReader *reader, Vertex v, Weight *weight);

/* A value of SECTION_GROUPS: a bit for each implicit group. */
typedef uint64_t GroupMask;

enum { MAX_IMPLICIT_GROUPS = 64 };

/* Receives a pair of SECTION_NEGATIVES, SECTION_TWINS or SECTION_GROUPS. */
typedef Status PairVisitor(void *state, Vertex v, uint64_t value);

/* Visits the section's pairs in order. A store without the section has none. */
Status section_visit_pairs(Context *context, const Store *store, SectionKind kind, PairVisitor *visit,
                           void *state);

/* Harmless on a zeroed or closed reader. */
void section_close(SectionReader *reader);

/* Reads every section that the store has, and checks the weights against their total. */
Status sections_verify(Context *context, const Store *store);
