#include "webgraph/conversion.h"
#include "webgraph/encoder.h"
#include "webgraph/webgraph.h"

#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

/* Writes the dump "g", and returns its format. */
static BvFormat write_sample(Context *context, Vertex vertices, bool little_endian) {
    Random random = random_seeded(vertices);
    Digraph digraph = web_digraph(context, &random, vertices);
    BvFormat format = usual_format();
    format.little_endian = little_endian;
    write_dump("g", &digraph, &format);
    arena_close(&digraph.arena);
    return format;
}

static void resize_graph(uint64_t size) {
    REQUIRE_EQUAL(truncate("g.graph", (off_t)size), 0);
}

static void require_sound(Context *context) {
    Store store;
    REQUIRE_OK(convert_dump(context, "g", NULL, 0, &store));
    store_close(&store);
}

TEST(webgraph, a_missing_file_is_named) {
    write_sample(context, 100, false);
    REQUIRE_EQUAL(rename("g.properties", "h.properties"), 0);
    REQUIRE(webgraph_detect("g.graph") && webgraph_detect("g") && webgraph_detect("h"));
    require_refused_dump(context, "g.graph", NULL, "g.properties: cannot open");
    require_refused_dump(context, "h", NULL, "h.graph: cannot open");
}

TEST(webgraph, every_truncation_is_refused) {
    for (unsigned little_endian = 0; little_endian < 2; little_endian++) {
        const BvFormat format = write_sample(context, 16, little_endian);
        for (uint64_t size = (format.length + 7) / 8; size-- > 0;) {
            resize_graph(size);
            require_refused_dump(context, "g", NULL, "truncated");
        }
    }
}

TEST(webgraph, only_zeros_to_a_whole_word_may_follow_the_lists) {
    const BvFormat format = write_sample(context, 100, false);
    const uint64_t padded = (format.length / 64 + 2) * 8;
    resize_graph(padded);
    require_sound(context);
    resize_graph(padded - 1);
    require_refused_dump(context, "g", NULL, "truncated");
    FILE *file = fopen("g.graph", "ab");
    REQUIRE(file && fputc(1, file) == 1 && fclose(file) == 0);
    require_refused_dump(context, "g", NULL, "data follows the last of the 100 lists");
}

TEST(webgraph, counts_must_match_the_properties) {
    const BvFormat format = write_sample(context, 100, false);
    char line[100];
    snprintf(line, sizeof line, "arcs=%" PRIu64, format.arcs + ((ArcCount)1 << 32));
    write_properties("g", &format, line);
    require_refused_dump(context, "g", NULL, line);
    write_properties("g", &format, "arcs=10");
    require_refused_dump(context, "g", NULL, "more arcs than the properties declare");
    write_properties("g", &format, "nodes=4000000000");
    require_refused_dump(context, "g", NULL, "cannot hold the 4000000000 vertices");
    write_properties("g", &format, "length=10");
    require_refused_dump(context, "g", NULL, "declares length=10");
    snprintf(line, sizeof line, "length=%" PRIu64, format.length);
    write_properties("g", &format, line);
    require_sound(context);
}

TEST(webgraph, the_wrong_bit_order_is_recognised) {
    for (Vertex vertices = 3; vertices < 20000; vertices = 2 * vertices + 1) {
        BvFormat format = write_sample(context, vertices, false);
        write_properties("g", &format, "version=1\nendianness=little");
        require_refused_dump(context, "g", NULL, "wrong endianness: its bits are big-endian");
        format = write_sample(context, vertices, true);
        write_properties("g", &format, "endianness=big");
        require_refused_dump(context, "g", NULL, "wrong endianness: its bits are little-endian");
    }
}

/* With gamma codes throughout, a dump can be spelled as numbers. Vertex 0 has the successors 1, 3 and 5, and
 * each case gives the list of vertex 1: its degree, reference, blocks, intervals and residuals. */
TEST(webgraph, each_defect_of_a_list_is_named) {
    static const uint64_t FIRST_LIST[] = {3, 0, 0, 2, 1, 1};
    static const struct {
        uint64_t numbers[8];
        const char *cause;
    } CASES[] = {
        {{11}, "vertex 1: its degree is above"},
        {{1, 2}, "vertex 1: it refers to a list outside the window"},
        {{5, 1, 1, 4}, "vertex 1: it copies past the end"},
        {{2, 1, 0}, "vertex 1: it has more successors than its degree"},
        {{5, 0, 1, 0, 2}, "vertex 1: it has more successors than its degree"},
        {{4, 0, 1, 12, 0}, "vertex 1: a successor is not a vertex"},
        {{4, 0, 1, 3, 0}, "vertex 1: a successor is not a vertex"},
        {{1, 0, 0, 3}, "vertex 1: a successor is not a vertex"},
        {{2, 0, 0, 0, 8}, "vertex 1: a successor is not a vertex"},
        {{7, 1, 0, 1, 2, 0}, "vertex 1: a successor occurs twice"},
        {{4, 1, 0, 0, 4}, "vertex 1: a successor occurs twice"},
        {{5, 0, 1, 0, 0, 2}, "vertex 1: a successor occurs twice"},
        {{(uint64_t)1 << 60}, "vertex 1: a code is too long"},
    };
    const Code gamma = {CODE_GAMMA, 0};
    write_text("g.properties", "nodes=10\narcs=50\ncompressionflags=REFERENCES_GAMMA|RESIDUALS_GAMMA");
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Arena arena = arena_open(context);
        BitWriter writer = {.arena = &arena};
        for (size_t j = 0; j < COUNT_OF(FIRST_LIST); j++) put_code(&writer, gamma, FIRST_LIST[j]);
        for (size_t j = 0; j < COUNT_OF(CASES[i].numbers); j++) put_code(&writer, gamma, CASES[i].numbers[j]);
        write_bits(&writer, "g.graph");
        require_refused_dump(context, "g", NULL, CASES[i].cause);
        arena_close(&arena);
    }
}

/* The format has no checksum, so a flip can give another graph; but never a malformed one. */
TEST(webgraph, flipped_bits_are_refused_or_give_a_simple_graph) {
    write_sample(context, 60, false);
    Arena arena = arena_open(context);
    size_t size, refused = 0;
    uint8_t *bytes = (uint8_t *)read_file(&arena, "g.graph", &size);
    Random random = random_seeded(1);
    for (unsigned round = 0; round < 150; round++) {
        const uint32_t bit = random_below(&random, (uint32_t)(8 * size));
        bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        write_file("g.graph", bytes, size);
        bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        Store store;
        const Status status = convert_dump(context, "g", NULL, 0, &store);
        REQUIRE(status == STATUS_OK || status == STATUS_BAD_INPUT);
        refused += status != STATUS_OK;
        if (status != STATUS_OK) continue;
        REQUIRE(store.header.arcs % 2 == 0 && store.header.max_degree < 60);
        store_close(&store);
    }
    REQUIRE(refused > 75);
    arena_close(&arena);
}
