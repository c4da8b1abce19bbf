#include "reading/builder.h"

size_t builder_least_bytes(unsigned threads) {
    const size_t for_sorter = sorter_least_bytes(threads);
    return MAX(for_sorter, LIST_WRITER_LEAST_BYTES);
}

Status builder_open(Context *context, size_t memory, bool tries_lists, StoreWriter *writer,
                    Builder *builder) {
    builder->writer = writer;
    builder->count = builder->arcs_given = builder->loops_given = 0;
    return tries_lists ? list_writer_open(context, memory, writer, &builder->lists)
                       : sorter_open(context, memory, &builder->sorter);
}

Status builder_flush(Builder *builder) {
    const size_t count = builder->count;
    builder->count = 0;
    builder->arcs_given += count;
    return sorter_add(builder->sorter, builder->arcs, count);
}

Status builder_finish(Builder *builder, Vertex vertices) {
    if (builder->lists) {
        TRY(list_writer_finish(builder->lists, vertices));
        builder->loops_given = writer_header(builder->writer)->self_loops;
    } else {
        TRY(builder_flush(builder));
        TRY(sorter_write(builder->sorter, vertices, builder->writer));
    }
    builder->was_symmetric = builder->lists || sorter_was_symmetric(builder->sorter);
    builder_close(builder);
    return STATUS_OK;
}

uint64_t builder_edges_given(const Builder *builder) {
    return (builder->arcs_given - builder->loops_given) /
           (builder->has_lists && builder->was_symmetric ? 2 : 1);
}

void builder_close(Builder *builder) {
    list_writer_close(builder->lists);
    sorter_close(builder->sorter);
    builder->lists = NULL;
    builder->sorter = NULL;
}
