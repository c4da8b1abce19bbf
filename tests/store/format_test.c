#include "scan/load.h"
#include "solve/check.h"
#include "store/section.h"
#include "store/writer.h"
#include "support/stores.h"

#include <unistd.h>

enum { GOLDEN_VERTICES = 70000, GOLDEN_LEAVES = 20000 };

/* A hub over several blocks, a compressible band, gaps of 1 to 3 bytes, and vertices that no block covers. */
static Graph golden_graph(Context *context) {
    Arena arena = arena_open(context);
    Edge *edges = ARENA_ARRAY(&arena, Edge, GOLDEN_LEAVES + 102);
    REQUIRE(edges != NULL);
    size_t count = 0;
    for (Vertex i = 0; i < GOLDEN_LEAVES; i++) edges[count++] = (Edge){5, 200 + i};
    for (Vertex i = 0; i < 100; i++) edges[count++] = (Edge){10 + i, 11 + i};
    edges[count++] = (Edge){10, 69990};
    edges[count++] = (Edge){11, 1000};
    const Graph graph = graph_of_edges(context, GOLDEN_VERTICES, edges, count);
    arena_close(&arena);
    return graph;
}

/* These files were written by the first release, and every later one must read them. */
TEST(store, reads_the_golden_lists_of_version_1) {
    Graph graph = golden_graph(context);
    Store store;
    GraphReport report;
    REQUIRE_OK(store_open(context, source_path("tests/data/lists-v1.mcsr"), &store));
    require_same_lists(context, &store, &graph);
    REQUIRE_OK(check_graph(context, &store, &report));
    REQUIRE_EQUAL(store.header.max_degree, GOLDEN_LEAVES);
    REQUIRE_EQUAL(report.degree_classes[15], 1);
    store_close(&store);
    graph_release(&graph);
}

TEST(store, reads_the_golden_sections_of_version_1) {
    Store store;
    SectionReader reader;
    REQUIRE_OK(store_open(context, source_path("tests/data/ids-v1.mcsr"), &store));
    uint64_t id;
    REQUIRE_OK(section_open(context, &store, SECTION_IDS, &reader));
    REQUIRE_OK(section_id(&reader, 2, &id));
    REQUIRE(id == 10000000000);
    section_close(&reader);
    Graph graph;
    REQUIRE_OK(store_load(context, &store, NULL, true, &graph));
    REQUIRE(graph.vertices == 3 && graph.weights[0] == 4 && graph.weights[2] == 5000000000 &&
            store.header.self_loops == 1);
    graph_release(&graph);
    store_close(&store);

    REQUIRE_OK(store_open(context, source_path("tests/data/names-v1.mcsr"), &store));
    char names[4 + 3 + 4 + 5 + 1] = {0};
    REQUIRE_OK(section_open(context, &store, SECTION_NAMES, &reader));
    REQUIRE_OK(section_read(&reader, names, sizeof names - 1));
    REQUIRE(names[0] == 3 && names[7] == 5);
    REQUIRE_CONTAINS(names + 11, "caf\xC3\xA9");
    section_close(&reader);
    store_close(&store);
}

static Status note_pair(void *sum, Vertex v, uint64_t value) {
    *(uint64_t *)sum = *(uint64_t *)sum * 100 + 10 * (uint64_t)v + value;
    return STATUS_OK;
}

/* Vertices 1 and 2 are twins of 0, which is joined to 3. The weights are 1.5, -0.7, 2 and 0.1. */
TEST(store, reads_the_golden_trailer_of_version_2) {
    Store store;
    uint64_t negatives = 0, twins = 0;
    REQUIRE_OK(store_open(context, source_path("tests/data/trailer-v2.mcsr"), &store));
    REQUIRE_OK(sections_verify(context, &store));
    REQUIRE(store.header.weight_exponent == -1 && store.header.total_weight == 36 && store.header.arcs == 2);
    REQUIRE_OK(section_visit_pairs(context, &store, SECTION_NEGATIVES, note_pair, &negatives));
    REQUIRE_OK(section_visit_pairs(context, &store, SECTION_TWINS, note_pair, &twins));
    REQUIRE(negatives == 17 && twins == 1020);
    store_close(&store);
}

/* The implicit groups are 0, 1, 2 and 2, 4. */
TEST(store, reads_the_golden_groups_of_version_3) {
    Store store;
    uint64_t groups = 0;
    REQUIRE_OK(store_open(context, source_path("tests/data/groups-v3.mcsr"), &store));
    REQUIRE_OK(section_visit_pairs(context, &store, SECTION_GROUPS, note_pair, &groups));
    REQUIRE(store.header.vertices == 5 && groups == 1112342);
    store_close(&store);
}

static Status open_and_check(Context *context, const char *path) {
    Store store;
    GraphReport report;
    context_recover(context);
    TRY(store_open(context, path, &store));
    const Status status = check_graph(context, &store, &report);
    store_close(&store);
    return status;
}

TEST(store, every_flipped_bit_and_every_truncation_is_reported) {
    Arena arena = arena_open(context);
    size_t size;
    uint8_t *bytes = (uint8_t *)read_file(&arena, source_path("tests/data/ids-v1.mcsr"), &size);
    context->io = IO_SYNC;
    for (size_t bit = 0; bit < 9 * size; bit++) {
        const bool flips = bit < 8 * size;
        if (flips) bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        unlink("damaged.mcsr");
        write_file("damaged.mcsr", bytes, flips ? size : bit - 8 * size);
        if (flips) bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        REQUIRE_EQUAL(open_and_check(context, "damaged.mcsr"), STATUS_BAD_INPUT);
        REQUIRE_CONTAINS(context->message, "damaged.mcsr: ");
    }
    arena_close(&arena);
}

TEST(store, lists_that_are_not_a_simple_graph_are_refused) {
    const Vertex lists[][4] = {{1, 0, 2, 0}, {0, 0, 2, 1}, {1, 2, 0, 1}, {1, 0, 7, 1}};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        Graph graph = graph_of_mask(context, 3, 5), loaded;
        for (size_t k = 0; k < 4; k++) graph.neighbours[k] = lists[i][k];
        Store store;
        store_graph(context, &graph, "faulty.mcsr", &store);
        REQUIRE_EQUAL(store_load(context, &store, NULL, false, &loaded), STATUS_BAD_INPUT);
        REQUIRE_EQUAL(open_and_check(context, "faulty.mcsr"), STATUS_BAD_INPUT);
        store_close(&store);
        graph_release(&graph);
    }
}

static Status give_one_edge(void *state, size_t part, unsigned worker, ListSink *sink) {
    (void)state, (void)worker;
    const Vertex other = (Vertex)part ^ 1;
    return sink_add(sink, (Vertex)part, &other, 1);
}

TEST(store, a_thinned_index_still_finds_every_block) {
    enum { BLOCKS = 40000 };
    StoreWriter *writer;
    Store store;
    GraphReport report;
    context->threads = 1;
    REQUIRE_OK(writer_open(context, NULL, &writer));
    REQUIRE_OK(writer_add_parts(writer, BLOCKS, give_one_edge, NULL));
    REQUIRE_OK(writer_finish(writer, writer_end_lists(writer, BLOCKS), "pairs", &store));
    REQUIRE(store.header.index_entries < BLOCKS / 2);
    for (Vertex v = 0; v < BLOCKS; v++) REQUIRE(v - store_locate(&store, v)->vertex < 5);
    REQUIRE_OK(check_graph(context, &store, &report));
    REQUIRE_EQUAL(report.degree_classes[1], BLOCKS);
    store_close(&store);
}
