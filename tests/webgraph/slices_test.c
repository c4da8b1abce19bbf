/* Dumps that are large enough to be decoded by several threads. */
#include "support/command.h"
#include "webgraph/conversion.h"
#include "webgraph/encoder.h"
#include "webgraph/slices.h"

#include <stdio.h>
#include <unistd.h>

typedef struct {
    Digraph digraph;
    BvFormat format;
    uint64_t *offsets;
} SampleDump;

/* Writes the dump "g", without its .offsets. */
static SampleDump write_sample(Context *context, BvFormat format, Vertex vertices) {
    Random random = random_seeded(format.window);
    SampleDump sample = {.digraph = web_digraph(context, &random, vertices), .format = format};
    sample.offsets = ARENA_ARRAY(&sample.digraph.arena, uint64_t, vertices + 1);
    REQUIRE(sample.offsets != NULL);
    write_dump_with_offsets("g", &sample.digraph, &sample.format, sample.offsets);
    REQUIRE(sample.format.length / 8 > 3 * LEAST_SLICE_BYTES);
    return sample;
}

static void write_offsets(SampleDump *sample) {
    BitWriter writer = {.arena = &sample->digraph.arena};
    for (Vertex v = 0; v <= sample->digraph.vertices; v++)
        put_code(&writer, sample->format.codes[FIELD_OFFSETS],
                 v ? sample->offsets[v] - sample->offsets[v - 1] : 0);
    write_bits(&writer, "g.offsets");
}

/* Requires that the cuts agree with the sample's offsets, and returns the number of slices. */
static size_t require_slices(Context *context, const SampleDump *sample) {
    Arena arena = arena_open(context);
    BvDump dump;
    BvSlices slices;
    REQUIRE_OK(bv_dump_open(context, "g", &dump));
    REQUIRE_OK(bv_slice(&arena, &dump, &slices));
    for (size_t i = 0; i < slices.count; i++)
        REQUIRE_EQUAL(slices.cuts[i].bit, sample->offsets[slices.cuts[i].vertex]);
    bv_dump_close(&dump);
    arena_close(&arena);
    return slices.count;
}

enum { SAMPLE_VERTICES = 30000 };

TEST(webgraph, slices_are_found_with_and_without_offsets) {
    BvFormat formats[] = {usual_format(), usual_format(), usual_format()};
    formats[0].window = 3;
    formats[1].window = formats[1].min_interval = 0;
    formats[2].window = 1;
    formats[2].little_endian = true;
    formats[2].codes[FIELD_RESIDUALS].kind = formats[2].codes[FIELD_OFFSETS].kind = CODE_DELTA;
    context->threads = 3;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        SampleDump sample = write_sample(context, formats[i], SAMPLE_VERTICES);
        const size_t slices = sample.format.length / 8 / LEAST_SLICE_BYTES;
        REQUIRE_EQUAL(require_slices(context, &sample), slices);
        write_offsets(&sample);
        REQUIRE_EQUAL(require_slices(context, &sample), slices);
        require_converts(context, "g", NULL, &sample.digraph);
        REQUIRE_EQUAL(unlink("g.offsets"), 0);
        arena_close(&sample.digraph.arena);
    }
}

/* With random references over so wide a window, next to no place is a cut. */
TEST(webgraph, a_dump_without_cuts_is_one_slice) {
    BvFormat format = usual_format();
    format.window = 100;
    context->threads = 3;
    SampleDump sample = write_sample(context, format, SAMPLE_VERTICES);
    REQUIRE_EQUAL(require_slices(context, &sample), 1);
    require_converts(context, "g", NULL, &sample.digraph);
    arena_close(&sample.digraph.arena);
}

TEST(webgraph, wrong_offsets_do_no_harm) {
    context->threads = 3;
    SampleDump sample = write_sample(context, usual_format(), SAMPLE_VERTICES);
    write_text("g.offsets", "of another dump");
    REQUIRE(require_slices(context, &sample) > 1);
    REQUIRE_CONTAINS(RUN(0, "misconv g g.mcsr --threads 2")->err, "g.offsets is not used");

    /* These add up, and name true cuts, but under the wrong vertices. */
    memmove(sample.offsets + 1, sample.offsets + 2, (SAMPLE_VERTICES - 1) * sizeof *sample.offsets);
    write_offsets(&sample);
    REQUIRE(require_slices(context, &sample) > 1);
    require_converts(context, "g", NULL, &sample.digraph);
    arena_close(&sample.digraph.arena);
}

TEST(webgraph, threads_name_the_same_defect_as_one_does) {
    SampleDump sample = write_sample(context, usual_format(), SAMPLE_VERTICES);
    size_t size;
    char *bytes = read_file(&sample.digraph.arena, "g.graph", &size), message[MESSAGE_CAPACITY];
    for (size_t fifths = 4; fifths > 0; fifths /= 2) {
        memset(bytes + size / 5 * fifths, 0, 20);
        write_file("g.graph", bytes, size);
        context->threads = 1;
        require_refused_dump(context, "g", NULL, "g.graph: byte ");
        memcpy(message, context->message, sizeof message);
        context->threads = 4;
        require_refused_dump(context, "g", NULL, message);
    }
    arena_close(&sample.digraph.arena);
}

TEST(webgraph, thirty_two_threads_give_the_graph_within_the_budget) {
    context->threads = 32;
    SampleDump sample = write_sample(context, usual_format(), 2 * SAMPLE_VERTICES);
    require_converts(context, "g", NULL, &sample.digraph);

    /* About the least budget that affords them all. */
    enum { BUDGET_MIB = 272 };
    const Outcome *outcome = RUN(0, "misconv g a.mcsr --threads 32 --memory %dM --json", BUDGET_MIB);
    REQUIRE_EQUAL(json_integer(outcome, "threads"), 32);
    if (memory_is_measurable())
        REQUIRE(json_integer(outcome, "peak_rss_bytes") <= (int64_t)(BUDGET_MIB * MIB));
    RUN(0, "misconv g b.mcsr --threads 32 --memory %dM && cmp a.mcsr b.mcsr", BUDGET_MIB);
    Store store;
    REQUIRE_OK(store_open(context, "a.mcsr", &store));
    require_undirected(context, &store, &sample.digraph);
    store_close(&store);
    arena_close(&sample.digraph.arena);
}
