#include "support/stores.h"

#include "store/scanner.h"
#include "store/writer.h"

#include <string.h>

enum { PARTS = 5, STRETCH = 10007 };

static Status produce(void *state, size_t part, unsigned worker, ListSink *sink) {
    (void)worker;
    const Graph *graph = state;
    for (Vertex v = (Vertex)(graph->vertices * part / PARTS); v < graph->vertices * (part + 1) / PARTS; v++)
        for (Vertex done = 0, degree = graph_degree(graph, v); done < degree; done += STRETCH)
            TRY(sink_add(sink, v, graph_list(graph, v) + done, MIN(STRETCH, degree - done)));
    return STATUS_OK;
}

void store_graph(Context *context, const Graph *graph, const char *path, Store *store) {
    StoreWriter *writer;
    Graph view = *graph;
    REQUIRE_OK(writer_open(context, path, &writer));
    REQUIRE_OK(writer_add_parts(writer, PARTS, produce, &view));
    REQUIRE_OK(writer_end_lists(writer, graph->vertices));
    if (graph->weights) REQUIRE_OK(writer_add_bytes(writer, SECTION_WEIGHTS, "", 0));
    for (Vertex v = 0; graph->weights && v < graph->vertices; v++)
        REQUIRE_OK(writer_add_weight(writer, graph->weights[v]));
    REQUIRE_OK(writer_finish(writer, STATUS_OK, "test graph", store));
}

void require_same_lists(Context *context, const Store *store, const Graph *graph) {
    REQUIRE_EQUAL(store->header.vertices, graph->vertices);
    REQUIRE_EQUAL(store->header.arcs, graph_arcs(graph));
    Scanner *scanner;
    REQUIRE_OK(scanner_open(context, store, &scanner));
    scanner_seek(scanner, store_all(store), NULL);
    Vertex visited = 0;
    for (Vertex v; scanner_next(scanner, &v); visited++) {
        Vertex done = 0;
        for (Piece piece; scanner_piece(scanner, &piece); done += piece.size) {
            REQUIRE(done + piece.size <= graph_degree(graph, v));
            REQUIRE(memcmp(piece.at, graph_list(graph, v) + done, piece.size * sizeof(Vertex)) == 0);
        }
        REQUIRE_EQUAL(done, graph_degree(graph, v));
    }
    REQUIRE_OK(scanner_status(scanner));
    REQUIRE_EQUAL(visited, graph->vertices);
    scanner_close(scanner);
}
