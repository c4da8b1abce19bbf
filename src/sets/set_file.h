/* Sets of vertices as files. docs/input-formats.md describes the formats.
 *
 * In memory a set is always the independent set or the clique. With `is_cover`, the file holds its
 * complement, the vertex cover. SET_PACE holds the complement whatever `is_cover` says: for an independent
 * set that is its cover, and for a clique a cover of the complement graph. */
#pragma once

#include "base/bits.h"
#include "base/output.h"
#include "store/store.h"

typedef enum { SET_IDS, SET_FLAGS, SET_BITS, SET_PACE, SET_FORMATS } SetFormat;

/* What set_write and set_read need of the budget, beside the set and the output. */
#define SET_FILE_BYTES (2 * MIB)

/* As --set-format spells it. */
const char *set_format_name(SetFormat format);

/* Runs to its end even after a request to stop, so that an interrupted run can save its set. */
Status set_write(Context *context, const Store *store, const Bits *set, SetFormat format, bool is_cover,
                 Output *output);

/* Overwrites `set`, which has a bit for each vertex. `path` may be "-", and the file may be compressed. */
Status set_read(Context *context, const Store *store, const char *path, SetFormat format, bool is_cover,
                Bits *set);

/* The same for a list in the format SET_IDS that may name a vertex many times. */
Status vertex_list_read(Context *context, const Store *store, const char *path, Bits *set);

/* Vertex v's own id or name for a message, cut short to fit. */
Status vertex_label(Context *context, const Store *store, Vertex v, char *text, size_t capacity);
