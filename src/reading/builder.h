/* Where every format's reader puts its arcs, once their ends are vertices. */
#pragma once

#include "reading/list_writer.h"
#include "sort/sorter.h"

enum { BUILDER_BATCH = 2048 };

typedef struct {
    StoreWriter *writer;
    ListWriter *lists; /* one of these two is open */
    ArcSorter *sorter;
    bool was_symmetric; /* after builder_finish: whether every arc came with its reverse */
    bool has_lists;     /* the input lists neighbours, as it does for builder_add_list */
    uint64_t arcs_given, loops_given;
    size_t count;
    Arc arcs[BUILDER_BATCH];
} Builder;

size_t builder_least_bytes(unsigned threads);

/* Uses up to `memory`. With `tries_lists`, only builder_add_list may follow: see list_writer.h. */
Status builder_open(Context *context, size_t memory, bool tries_lists, StoreWriter *writer, Builder *builder);

Status builder_flush(Builder *builder);

static inline Status builder_add(Builder *builder, Vertex from, Vertex to) {
    if (__builtin_expect(from == to, false)) builder->loops_given++;
    builder->arcs[builder->count++] = (Arc){from, to};
    return builder->count == BUILDER_BATCH ? builder_flush(builder) : STATUS_OK;
}

static inline Status builder_add_list(Builder *builder, Vertex v, const Vertex *neighbours, size_t count) {
    builder->has_lists = true;
    if (builder->lists) {
        builder->arcs_given += count;
        return list_writer_add(builder->lists, v, neighbours, count);
    }
    for (size_t i = 0; i < count; i++) TRY(builder_add(builder, v, neighbours[i]));
    return STATUS_OK;
}

/* Ends the writer's lists. */
Status builder_finish(Builder *builder, Vertex vertices);

/* After builder_finish: the edges given, with repeats but without loops. Lists that are symmetric give each
 * edge at both ends. */
uint64_t builder_edges_given(const Builder *builder);

/* Harmless on a zeroed or closed builder. */
void builder_close(Builder *builder);
