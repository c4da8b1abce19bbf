/* The short way from adjacency lists to a store: a file that lists each edge at both ends needs no sort.
 * Batches of lists are encoded on a second thread while the caller parses the next. */
#pragma once

#include "store/writer.h"

#define LIST_WRITER_LEAST_BYTES (3 * MIB)

typedef struct ListWriter ListWriter;

/* A checksum of arcs that is zero, bar a chance of 2^-64, only if each has its reverse. */
uint64_t arc_imbalance(Vertex from, const Vertex *neighbours, size_t count);

/* Takes up to `memory` from the budget, as the longest list needs it. */
Status list_writer_open(Context *context, size_t memory, StoreWriter *writer, ListWriter **lists);

/* Vertices come in ascending order. A list may take many calls, and be unsorted, with repeats and loops. */
Status list_writer_add(ListWriter *lists, Vertex v, const Vertex *neighbours, size_t count);

/* Ends the writer's lists and counts the loops, as sorter_write does. */
Status list_writer_finish(ListWriter *lists, Vertex vertices);

/* Whether the last failure, which left no message, only means that the arcs must be sorted after all: they
 * are not symmetric, or one list does not fit. */
bool list_writer_gave_up(const ListWriter *lists);

/* Harmless on NULL. */
void list_writer_close(ListWriter *lists);
