#include "support/test.h"
#include "webgraph/format.h"
#include "webgraph/properties.h"

#include <stdio.h>

static void require_property(PropertyReader *reader, unsigned line, const char *key, const char *value) {
    Property property;
    REQUIRE(property_next(reader, &property));
    REQUIRE_EQUAL(property.line, line);
    REQUIRE(strcmp(property.key, key) == 0 && strcmp(property.value, value) == 0);
}

TEST(webgraph, properties_follow_javas_syntax) {
    const char *text = "# a comment does not continue \\\n"
                       "\f plain = a # b \t\r\n"
                       "\n"
                       "  ! another\r"
                       "colon:=c\n"
                       "blank  d e\n"
                       "bare\n"
                       "jo\\\r\n   ined=1\\\n\t2\n"
                       "even=\\\\\n"
                       "es\\=\\ c=\\u0041\\q\\tz\\u221E\\u00\n"
                       "last=\\";
    PropertyReader reader = property_reader(text, strlen(text));
    require_property(&reader, 2, "plain", "a # b");
    require_property(&reader, 5, "colon", "=c");
    require_property(&reader, 6, "blank", "d e");
    require_property(&reader, 7, "bare", "");
    require_property(&reader, 8, "joined", "12");
    require_property(&reader, 11, "even", "\\");
    require_property(&reader, 12, "es= c", "Aq z??");
    require_property(&reader, 13, "last", "");
    REQUIRE(!property_next(&reader, &(Property){0}));
}

static Status parse(Context *context, const char *more, BvFormat *format) {
    char text[1024];
    snprintf(text, sizeof text, "nodes=5\narcs=8589934592\n%s", more);
    context_recover(context);
    return bv_format_parse(context, "g.properties", text, strlen(text), format);
}

TEST(webgraph, properties_have_defaults_and_the_last_duplicate_wins) {
    BvFormat format;
    REQUIRE_OK(parse(context,
                     "Nodes=x\nnodes=6\ncompratio=NaN\ngraphclass=class it.unimi.dsi.big.webgraph.BVGraph",
                     &format));
    REQUIRE(format.vertices == 6 && format.arcs == (ArcCount)1 << 33 && format.length == UNKNOWN_LENGTH);
    REQUIRE(format.window == 7 && format.min_interval == 4 && !format.little_endian);
    REQUIRE(format.codes[FIELD_RESIDUALS].kind == CODE_ZETA && format.codes[FIELD_RESIDUALS].parameter == 3);
    REQUIRE_OK(parse(context, "zetak=5\ncompressionflags=", &format));
    REQUIRE_EQUAL(format.codes[FIELD_RESIDUALS].parameter, 5);
}

TEST(webgraph, the_block_count_follows_the_blocks_only_in_rusts_dumps) {
    BvFormat format;
    REQUIRE_OK(parse(context, "compressionflags=BLOCKS_DELTA", &format));
    REQUIRE_EQUAL(format.codes[FIELD_BLOCK_COUNT].kind, CODE_GAMMA);
    REQUIRE_OK(parse(context, "compressionflags=RESIDUALS_PI2|BLOCKS_DELTA\nendianness=big", &format));
    REQUIRE_EQUAL(format.codes[FIELD_BLOCK_COUNT].kind, CODE_DELTA);
}

TEST(webgraph, bad_properties_are_refused_with_line_and_cause) {
    static const char *const CASES[][2] = {
        {"nodes=-1", "g.properties: line 3: nodes=-1 is not a count"},
        {"arcs=", "is not a count"},
        {"nodes=4294967295", "above the limit of 4294967294"},
        {"arcs=99999999999999999999999", "above the limit"},
        {"windowsize=4096", "above the limit of 4095"},
        {"version=2", "version=2 is above"},
        {"zetak=0", "is not positive"},
        {"endianness=middle", "neither big nor little"},
        {"version=0\nendianness=little", "endianness=little contradicts version=0"},
        {"compressionflags=RESIDUALS_SKEWED_GOLOMB", "RESIDUALS_SKEWED_GOLOMB has an unknown flag"},
        {"compressionflags=GAMMA", "unknown flag"},
        {"graphclass=it.unimi.dsi.webgraph.EFGraph", "EFGraph is not a BVGraph"},
        {"graphclass=BitStreamArcLabelledImmutableGraph\nunderlyinggraph=plain",
         "plain is the graph to convert"},
    };
    BvFormat format;
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        REQUIRE_EQUAL(parse(context, CASES[i][0], &format), STATUS_BAD_INPUT);
        REQUIRE_CONTAINS(context->message, CASES[i][1]);
    }
    context_recover(context);
    REQUIRE_EQUAL(bv_format_parse(context, "g.properties", "nodes=1", 7, &format), STATUS_BAD_INPUT);
    REQUIRE_CONTAINS(context->message, "'arcs' is missing");
}

TEST(webgraph, only_known_keys_are_limited_in_length) {
    char line[600];
    BvFormat format;
    snprintf(line, sizeof line, "statistics=%0500d", 1);
    REQUIRE_OK(parse(context, line, &format));
    snprintf(line, sizeof line, "nodes=%0500d", 1);
    REQUIRE_EQUAL(parse(context, line, &format), STATUS_BAD_INPUT);
    REQUIRE_CONTAINS(context->message, "is too long");
}
