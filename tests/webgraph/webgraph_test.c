#include "webgraph/conversion.h"
#include "webgraph/encoder.h"
#include "webgraph/webgraph.h"
#include "webgraph/window.h"

#include <unistd.h>

static BvFormat random_format(Random *random) {
    static const Vertex WINDOWS[] = {0, 1, 2, 7, 8, 100, MAX_WINDOW};
    BvFormat format = {.window = WINDOWS[random_below(random, COUNT_OF(WINDOWS))]};
    format.min_interval = random_below(random, 5);
    format.little_endian = random_below(random, 2);
    const uint32_t zeta_k = 1 + random_below(random, 4);
    for (BvField field = 0; field < FIELD_COUNT; field++) {
        const CodeKind kind = (CodeKind)random_below(random, CODE_NIBBLE + 1);
        const bool uses_zeta_k = kind == CODE_GOLOMB || field == FIELD_RESIDUALS;
        format.codes[field] = (Code){kind, uses_zeta_k ? zeta_k : 1 + random_below(random, 4)};
    }
    return format;
}

TEST(webgraph, every_code_window_and_bit_order) {
    Random random = random_seeded(1);
    for (Vertex round = 0; round < 80; round++) {
        Digraph digraph = web_digraph(context, &random, round < 4 ? round : 1 + random_below(&random, 400));
        BvFormat format = random_format(&random);
        write_dump("g", &digraph, &format);
        require_converts(context, "g", NULL, &digraph);
        arena_close(&digraph.arena);
    }
}

TEST(webgraph, a_transpose_gives_the_same_graph_as_sorting) {
    Random random = random_seeded(2);
    Digraph digraph = web_digraph(context, &random, 25000), transpose = transposed_digraph(&digraph);
    BvFormat format = usual_format();
    write_dump("g", &digraph, &format);
    format.window = 3;
    write_dump("g-t", &transpose, &format);
    require_converts(context, "g", NULL, &digraph);
    require_converts(context, "g.graph", "g-t.properties", &digraph);
    arena_close(&digraph.arena);
    arena_close(&transpose.arena);
}

TEST(webgraph, a_transpose_that_does_not_match_is_refused) {
    Digraph digraph = digraph_open(context, 4), other = digraph_open(context, 4);
    BvFormat format = usual_format();
    digraph_add(&digraph, 0, 2);
    digraph_add(&digraph, 1, 3);
    write_dump("g", &digraph, &format);
    require_refused_dump(context, "g", "g", "g.graph: not the transpose of g.graph: it has other arcs");
    digraph_add(&other, 2, 1);
    write_dump("other", &other, &format);
    require_refused_dump(context, "g", "other", "declares 4 vertices and 1 arcs, not 4 and 2");
    /* All degrees match now. */
    digraph_add(&other, 3, 0);
    write_dump("other", &other, &format);
    require_refused_dump(context, "g", "other", "it has other arcs");
    require_refused_dump(context, "g", "absent", "absent.properties");
    arena_close(&digraph.arena);
    arena_close(&other.arena);
}

/* The encoder picks references at random, so long and short lists copy from each other in every way. */
TEST(webgraph, lists_longer_than_the_window_need_no_more_memory) {
    Random random = random_seeded(3);
    Digraph digraph = digraph_open(context, WINDOW_SUCCESSORS / 4 * 5);
    for (Vertex v = 0; v < 12; v++) {
        const uint32_t per_thousand[] = {900, 900, 2, 0};
        const uint32_t density = per_thousand[v < 8 ? v % 4 : 2];
        for (Vertex u = 0; u < digraph.vertices; u++)
            if (random_below(&random, 1000) < density) digraph_add(&digraph, v, u);
    }
    BvFormat format = usual_format();
    format.window = 2;
    write_dump("hubs", &digraph, &format);
    require_converts(context, "hubs", NULL, &digraph);
    REQUIRE_EQUAL(context->monitor->scratch_bytes, 0);

    Store store;
    REQUIRE_EQUAL(convert_dump(context, "hubs", NULL, webgraph_least_bytes(context->threads) - 1, &store),
                  STATUS_RESOURCE);
    REQUIRE_CONTAINS(context->message, "raise --memory");
    REQUIRE_EQUAL(truncate("hubs.graph", (off_t)format.length / 8 / 3), 0);
    require_refused_dump(context, "hubs", NULL, "truncated");
    arena_close(&digraph.arena);
}

TEST(webgraph, a_wide_window_overflows_with_short_lists) {
    Random random = random_seeded(4);
    Digraph digraph = digraph_open(context, 1000);
    for (Vertex v = 0; v < digraph.vertices; v++)
        for (Vertex u = 0; u < digraph.vertices; u++)
            if (random_below(&random, 10) < 6) digraph_add(&digraph, v, u);
    BvFormat format = usual_format();
    format.window = WINDOW_SUCCESSORS / 500;
    write_dump("dense", &digraph, &format);
    require_converts(context, "dense", NULL, &digraph);
    arena_close(&digraph.arena);
}

TEST(webgraph, a_dump_has_three_names) {
    Digraph digraph = digraph_open(context, 9);
    BvFormat format = usual_format();
    write_dump("uk.1@9", &digraph, &format);
    write_dump("odd.graph", &digraph, &format);
    const char *const names[] = {"uk.1@9",    "uk.1@9.graph",    "uk.1@9.properties",
                                 "odd.graph", "odd.graph.graph", "odd.graph.properties"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        WebGraphFiles files;
        Vertex vertices = 0;
        REQUIRE(webgraph_detect(names[i]));
        REQUIRE_OK(webgraph_files(context, names[i], &files));
        REQUIRE(strcmp(files.graph, names[i / 3 * 3 + 1]) == 0);
        REQUIRE(strcmp(files.properties, names[i / 3 * 3 + 2]) == 0);
        REQUIRE_OK(webgraph_vertices(context, names[i], &vertices));
        REQUIRE_EQUAL(vertices, 9);
    }
}

TEST(webgraph, other_files_are_not_taken_for_dumps) {
    write_text("metis.graph", "3 2\n2\n1 3\n2\n");
    write_text("comment.graph", "% \xC3\xA9\n1 0\n\n");
    write_text("gzip.graph", "\x1F\x8B\x08\x01");
    write_text("edges", "0 1\n");
    write_text("edges.properties", "nodes=2\n");
    const char *const names[] = {"metis.graph", "metis", "comment.graph", "gzip.graph", "edges", "absent",
                                 "-",           "."};
    for (size_t i = 0; i < COUNT_OF(names); i++) REQUIRE(!webgraph_detect(names[i]));
}
