/* A plain BV encoder, so that the decoder can be tested on every code and parameter. */
#pragma once

#include "sort/digraph.h"
#include "webgraph/format.h"

typedef struct {
    Arena *arena;
    bool little_endian;
    uint8_t *bytes;
    size_t bits, capacity;
} BitWriter;

void put_code(BitWriter *writer, Code code, uint64_t value);

/* Pads to a whole byte. */
void write_bits(const BitWriter *writer, const char *path);

/* The codes that a dump without flags has, with a window of 7 and intervals from 4. */
BvFormat usual_format(void);

/* Writes BASE.properties, with any `more` lines at its end. */
void write_properties(const char *base, const BvFormat *format, const char *more);

/* Writes BASE.graph and BASE.properties for a sorted digraph, whose sizes are stored in `format`. */
void write_dump(const char *base, const Digraph *digraph, BvFormat *format);

/* The same, and stores where each list starts, and the last ends, in `offsets` unless that is NULL. */
void write_dump_with_offsets(const char *base, const Digraph *digraph, BvFormat *format, uint64_t *offsets);
