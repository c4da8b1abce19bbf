#include "webgraph/conversion.h"

#include "webgraph/webgraph.h"

Status convert_dump(Context *context, const char *path, const char *transpose, size_t memory, Store *store) {
    StoreWriter *writer;
    context_recover(context);
    REQUIRE_OK(writer_open(context, NULL, &writer));
    const size_t limit = context->memory_limit;
    context->memory_limit = context->memory_used + (memory ? memory : webgraph_least_bytes(context->threads));
    const Status status = webgraph_convert(context, path, transpose, writer);
    context->memory_limit = limit;
    return writer_finish(writer, status, path, store);
}

void require_converts(Context *context, const char *path, const char *transpose, const Digraph *expected) {
    Store store;
    REQUIRE_OK(convert_dump(context, path, transpose, 0, &store));
    require_undirected(context, &store, expected);
    store_close(&store);
}

void require_refused_dump(Context *context, const char *path, const char *transpose, const char *cause) {
    Store store;
    REQUIRE_EQUAL(convert_dump(context, path, transpose, 0, &store), STATUS_BAD_INPUT);
    REQUIRE_CONTAINS(context->message, cause);
}
