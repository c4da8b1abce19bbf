/* Writes a .mcsr: first all lists, in vertex order, then any sections. The caller supplies a symmetric
 * graph with ascending lists and no loops. */
#pragma once

#include "store/store.h"

typedef struct StoreWriter StoreWriter;

/* One worker's encoder. */
typedef struct ListSink ListSink;

/* Gives the lists of one part to the sink. Parts are consecutive vertex ranges of the caller's choosing. */
typedef Status PartProducer(void *state, size_t part, unsigned worker, ListSink *sink);

/* A part that encodes to more than this, at 0.2 to 4 bytes an arc, must wait for the parts before it. */
enum { SINK_BUFFER = 1024 * 1024 };

/* What a writer takes from the budget, at most. */
size_t writer_bytes(unsigned threads);

/* Writes to `path` ("-" too), where the file appears whole on success; with NULL, to scratch. */
Status writer_open(Context *context, const char *path, StoreWriter **writer);

/* Produces and encodes `parts` parts on the context's threads (see parallel_for), and appends them in
 * order. May be called many times. A lone part runs on the calling thread. */
Status writer_add_parts(StoreWriter *writer, size_t parts, PartProducer *produce, void *state);

/* Adds neighbours to vertex v's list, which may take any number of calls. Vertices come in ascending order,
 * and those that are never named have no neighbours. A list may not continue into the next part. */
Status sink_add(ListSink *sink, Vertex v, const Vertex *neighbours, size_t count);

/* Ends the lists. */
Status writer_end_lists(StoreWriter *writer, Vertex vertices);

/* Appends to a section's content. Each section is written in one stretch; a size of 0 starts an empty one. */
Status writer_add_bytes(StoreWriter *writer, SectionKind kind, const void *bytes, size_t size);

/* The next vertex's id or weight. The caller keeps the weights' sum within MAX_TOTAL_WEIGHT. */
Status writer_add_id(StoreWriter *writer, uint64_t id);
Status writer_add_weight(StoreWriter *writer, Weight weight);

/* The next pair of a section of pairs, in the order that docs/format.md gives. */
Status writer_add_pair(StoreWriter *writer, SectionKind kind, Vertex v, uint64_t value);

/* The header so far. The caller sets `self_loops`, `first_id` and `weight_exponent`; the writer keeps the
 * rest. */
StoreHeader *writer_header(StoreWriter *writer);

/* If `status` is STATUS_OK, completes the file and opens it in `store`, under `name` if it is scratch;
 * otherwise discards it. Frees the writer either way, and returns the first failure. */
Status writer_finish(StoreWriter *writer, Status status, const char *name, Store *store);
