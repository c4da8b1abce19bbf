#include "webgraph/encoder.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>

static void put_bit(BitWriter *writer, bool bit) {
    if (writer->bits == 8 * writer->capacity) {
        writer->capacity = 2 * writer->capacity + 64;
        writer->bytes = arena_resize(writer->arena, writer->bytes, writer->capacity, 1);
        REQUIRE(writer->bytes != NULL);
    }
    const unsigned place = writer->bits % 8;
    uint8_t *byte = &writer->bytes[writer->bits++ / 8];
    *byte = (uint8_t)((place ? *byte : 0) | bit << (writer->little_endian ? place : 7 - place));
}

/* The low `width` bits of the value. */
static void put_field(BitWriter *writer, uint64_t value, unsigned width) {
    for (unsigned i = 0; i < width; i++)
        put_bit(writer, value >> (writer->little_endian ? i : width - 1 - i) & 1);
}

static void put_unary(BitWriter *writer, uint64_t value) {
    for (; value > 0; value--) put_bit(writer, false);
    put_bit(writer, true);
}

static unsigned floor_log2(uint64_t value) {
    return 63 - (unsigned)__builtin_clzll(value);
}

/* The shortest code for a value below `bound`: the low values take one bit less than the others. */
static void put_bounded(BitWriter *writer, uint64_t value, uint64_t bound) {
    const unsigned width = floor_log2(bound);
    const uint64_t short_values = ((uint64_t)2 << width) - bound;
    put_field(writer, value < short_values ? value : (value + short_values) / 2, width);
    if (value >= short_values) put_bit(writer, (value + short_values) % 2);
}

static void put_gamma(BitWriter *writer, uint64_t value) {
    put_unary(writer, floor_log2(value + 1));
    put_field(writer, value + 1, floor_log2(value + 1));
}

static void put_omega(BitWriter *writer, uint64_t value) {
    uint64_t groups[8];
    size_t count = 0;
    for (uint64_t group = value + 1; group > 1; group = floor_log2(group)) groups[count++] = group;
    while (count-- > 0) {
        put_bit(writer, true);
        put_field(writer, groups[count], floor_log2(groups[count]));
    }
    put_bit(writer, false);
}

void put_code(BitWriter *writer, Code code, uint64_t value) {
    const unsigned width = floor_log2(value + 1), k = code.parameter;
    switch (code.kind) {
    case CODE_UNARY:
        put_unary(writer, value);
        break;
    case CODE_GAMMA:
        put_gamma(writer, value);
        break;
    case CODE_DELTA:
        put_gamma(writer, width);
        put_field(writer, value + 1, width);
        break;
    case CODE_OMEGA:
        put_omega(writer, value);
        break;
    case CODE_ZETA: {
        const uint64_t low = (uint64_t)1 << width / k * k;
        put_unary(writer, width / k);
        put_bounded(writer, value + 1 - low, (low << k) - low);
        break;
    }
    case CODE_PI:
        put_unary(writer, width >> k);
        put_field(writer, width, k);
        put_field(writer, value + 1, width);
        break;
    case CODE_GOLOMB:
        put_unary(writer, value / k);
        put_bounded(writer, value % k, k);
        break;
    case CODE_NIBBLE:
        for (unsigned digit = floor_log2(value | 1) / 3 + 1; digit-- > 0;) {
            put_bit(writer, digit == 0);
            put_field(writer, value >> 3 * digit, 3);
        }
        break;
    }
}

void write_bits(const BitWriter *writer, const char *path) {
    write_file(path, writer->bytes ? writer->bytes : (const uint8_t *)"", (writer->bits + 7) / 8);
}

BvFormat usual_format(void) {
    BvFormat format = {.window = 7, .min_interval = 4};
    for (BvField field = 0; field < FIELD_COUNT; field++) format.codes[field] = (Code){CODE_GAMMA, 3};
    format.codes[FIELD_REFERENCES].kind = CODE_UNARY;
    format.codes[FIELD_RESIDUALS].kind = CODE_ZETA;
    return format;
}

/* `zetak` is the residuals' parameter, and other fields name theirs. */
void write_properties(const char *base, const BvFormat *format, const char *more) {
    static const char *const FIELDS[] = {"OUTDEGREES", "REFERENCES", "BLOCK_COUNT",
                                         "BLOCKS",     "INTERVALS",  "RESIDUALS"};
    static const char *const KINDS[] = {"UNARY", "GAMMA", "DELTA", "OMEGA", "ZETA", "PI", "GOLOMB", "NIBBLE"};
    const uint32_t zeta_k = format->codes[FIELD_RESIDUALS].parameter;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s.properties", base);
    FILE *file = fopen(path, "w");
    REQUIRE(file != NULL);
    fprintf(file, "graphclass=it.unimi.dsi.webgraph.BVGraph\nnodes=%" PRIu32 "\narcs=%" PRIu64 "\n",
            format->vertices, format->arcs);
    fprintf(file,
            "windowsize=%" PRIu32 "\nminintervallength=%" PRIu32 "\nzetak=%" PRIu32 "\n%s\ncompressionflags=",
            format->window, format->min_interval, zeta_k,
            format->little_endian ? "version=1\nendianness=little" : "version=0");
    for (size_t field = 0; field < COUNT_OF(FIELDS); field++) {
        const Code code = format->codes[field];
        fprintf(file, "%s%s_%s", field > 0 ? " | " : "", FIELDS[field], KINDS[code.kind]);
        if (code.kind == CODE_PI || (code.kind == CODE_ZETA && code.parameter != zeta_k))
            fprintf(file, "%" PRIu32, code.parameter);
    }
    fprintf(file, "\n%s\n", more);
    REQUIRE_EQUAL(fclose(file), 0);
}

typedef struct {
    BitWriter writer;
    const BvFormat *format;
    Vertex vertex;
    Vertex *rest; /* the successors that are not coded yet */
    size_t rest_size;
    uint64_t *values; /* waiting for their count to be written */
} Encoder;

static void put(Encoder *encoder, BvField field, uint64_t value) {
    put_code(&encoder->writer, encoder->format->codes[field], value);
}

static uint64_t offset_code(const Encoder *encoder, uint64_t target) {
    return target >= encoder->vertex ? 2 * (target - encoder->vertex) : 2 * (encoder->vertex - target) - 1;
}

static void put_blocks(Encoder *encoder, const Arc *reference, size_t size) {
    size_t blocks = 0, length = 0, next = 0, kept = 0;
    for (size_t i = 0; i < size; i++, length++) {
        while (next < encoder->rest_size && encoder->rest[next] < reference[i].to)
            encoder->rest[kept++] = encoder->rest[next++];
        const bool is_copied = next < encoder->rest_size && encoder->rest[next] == reference[i].to;
        next += is_copied;
        if (is_copied == (blocks % 2 == 0)) continue;
        encoder->values[blocks++] = length;
        length = 0;
    }
    while (next < encoder->rest_size) encoder->rest[kept++] = encoder->rest[next++];
    encoder->rest_size = kept;
    put(encoder, FIELD_BLOCK_COUNT, blocks);
    for (size_t i = 0; i < blocks; i++) put(encoder, FIELD_BLOCKS, encoder->values[i] - (i > 0));
}

static void put_intervals(Encoder *encoder) {
    Vertex *rest = encoder->rest;
    size_t values = 0, kept = 0;
    for (size_t i = 0, length, end = 0; i < encoder->rest_size; i += length) {
        for (length = 1; i + length < encoder->rest_size && rest[i + length] == rest[i] + length;) length++;
        if (length < encoder->format->min_interval) {
            memmove(rest + kept, rest + i, length * sizeof *rest);
            kept += length;
            continue;
        }
        encoder->values[values] = values == 0 ? offset_code(encoder, rest[i]) : rest[i] - end - 1;
        encoder->values[values + 1] = length - encoder->format->min_interval;
        values += 2;
        end = rest[i] + length;
    }
    encoder->rest_size = kept;
    put(encoder, FIELD_INTERVALS, values / 2);
    for (size_t i = 0; i < values; i++) put(encoder, FIELD_INTERVALS, encoder->values[i]);
}

/* References are chosen at random, which covers more cases than the best ones would. */
static void put_list(Encoder *encoder, const Digraph *digraph, const size_t *starts) {
    const Vertex v = encoder->vertex, window = encoder->format->window;
    put(encoder, FIELD_OUTDEGREES, encoder->rest_size);
    if (encoder->rest_size == 0) return;
    const Vertex back = (Vertex)(mix64(v) % (MIN(window, v) + 1));
    if (window > 0) put(encoder, FIELD_REFERENCES, back);
    if (back > 0)
        put_blocks(encoder, digraph->arcs + starts[v - back], starts[v - back + 1] - starts[v - back]);
    if (encoder->rest_size > 0 && encoder->format->min_interval > 0) put_intervals(encoder);
    const Vertex *rest = encoder->rest;
    for (size_t i = 0; i < encoder->rest_size; i++)
        put(encoder, FIELD_RESIDUALS, i == 0 ? offset_code(encoder, rest[0]) : rest[i] - rest[i - 1] - 1);
}

void write_dump_with_offsets(const char *base, const Digraph *digraph, BvFormat *format, uint64_t *offsets) {
    format->vertices = digraph->vertices;
    format->arcs = digraph->count;
    Arena arena = arena_open(digraph->arena.context);
    size_t *starts = ARENA_ARRAY(&arena, size_t, digraph->vertices + 1);
    Encoder encoder = {.writer = {.arena = &arena, .little_endian = format->little_endian},
                       .format = format,
                       .rest = ARENA_ARRAY(&arena, Vertex, digraph->vertices),
                       .values = ARENA_ARRAY(&arena, uint64_t, digraph->vertices + 1)};
    REQUIRE_OK(arena.status);
    for (Vertex v = 0; v < digraph->vertices; v++) {
        encoder.vertex = v;
        encoder.rest_size = digraph_list(digraph, starts[v], v, encoder.rest);
        starts[v + 1] = starts[v] + encoder.rest_size;
        put_list(&encoder, digraph, starts);
        if (offsets) offsets[v + 1] = encoder.writer.bits;
    }
    format->length = encoder.writer.bits;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s.graph", base);
    write_bits(&encoder.writer, path);
    write_properties(base, format, "");
    arena_close(&arena);
}

void write_dump(const char *base, const Digraph *digraph, BvFormat *format) {
    write_dump_with_offsets(base, digraph, format, NULL);
}
