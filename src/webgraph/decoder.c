#include "webgraph/decoder.h"

#include "webgraph/list.h"

#include <inttypes.h>

enum {
    SPARE_SUCCESSORS = 16384, /* room in the window, so that it seldom slides */
    POLL_WORK = 1 << 18,      /* lists and arcs between two polls */
    TRIAL_LISTS = 4096        /* this many sound lists settle the bit order */
};

/* The latest lists, back to back. Positions count arcs from the start of the dump. */
typedef struct {
    Vertex *successors;
    size_t capacity;
    ArcCount first;   /* the position of successors[0] */
    ArcCount *starts; /* the position of v's list is at v & mask */
    size_t mask;
} Window;

typedef struct {
    Arena arena;
    const BvDump *dump;
    size_t memory;
    BvConsumer consumer;
    BitReader reader;
    Window window;
    Vertex vertex;      /* whose list is next */
    ArcCount arcs;      /* before that list */
    const char *defect; /* of that list */
    uint64_t reported_bytes;
} Decoder;

static size_t bytes_for(size_t successors) {
    const size_t starts = MAX_WINDOW + 1, overhead = 32 * KIB;
    return BIT_BUFFER + starts * sizeof(ArcCount) + successors * sizeof(Vertex) + overhead;
}

size_t bv_decoder_bytes(void) {
    return bytes_for(8 * SPARE_SUCCESSORS);
}

static Status open_decoder(Decoder *decoder, bool little_endian) {
    const BvDump *dump = decoder->dump;
    Window *window = &decoder->window;
    for (window->mask = 1; window->mask < dump->format.window;) window->mask = 2 * window->mask + 1;
    window->starts = ARENA_ARRAY(&decoder->arena, ArcCount, window->mask + 1);
    return bit_reader_open(&decoder->arena, dump->fd, dump->files.graph, dump->size, little_endian,
                           &decoder->reader);
}

static Status grow_window(Decoder *decoder, size_t capacity, size_t degree) {
    const size_t bytes = bytes_for(capacity);
    if (bytes > decoder->memory)
        return FAIL(decoder->arena.context, STATUS_RESOURCE,
                    "%s: vertex %" PRIu32 ": its %zu successors and the lists before it need %zuM to decode: "
                    "raise --memory by at least %zuM",
                    decoder->dump->files.graph, decoder->vertex, degree, bytes / MIB + 1,
                    (bytes - decoder->memory) / MIB + 1);
    if (decoder->consumer.make_room) TRY(decoder->consumer.make_room(decoder->consumer.state, bytes));
    Window *window = &decoder->window;
    window->successors = arena_resize(&decoder->arena, window->successors, capacity, sizeof(Vertex));
    window->capacity = capacity;
    return decoder->arena.status;
}

/* Drops the lists that can no longer be referred to, and makes room for one more. */
static Status slide_window(Decoder *decoder, size_t degree) {
    Window *window = &decoder->window;
    const Vertex oldest = decoder->vertex - MIN(decoder->vertex, decoder->dump->format.window);
    const ArcCount first = window->starts[oldest & window->mask];
    const size_t kept = decoder->arcs - first;
    if (kept > 0)
        memmove(window->successors, window->successors + (first - window->first), kept * sizeof(Vertex));
    window->first = first;
    /* Spare room in proportion to what is moved keeps the cost of sliding linear. */
    const size_t needed = kept + degree;
    if (needed + needed / 32 + SPARE_SUCCESSORS / 2 <= window->capacity) return STATUS_OK;
    return grow_window(decoder, needed + needed / 16 + SPARE_SUCCESSORS, degree);
}

static Successors earlier_list(const Window *window, Vertex v) {
    const ArcCount start = window->starts[v & window->mask];
    return (Successors){.at = window->successors + (start - window->first),
                        .size = window->starts[(v + 1) & window->mask] - start};
}

/* Leaves the message for later, when the other bit order has had its trial. */
static Status reject(Decoder *decoder, const char *defect) {
    const BitFault fault = decoder->reader.fault;
    if (fault == BITS_UNREADABLE) return decoder->reader.read_status;
    decoder->defect = fault == BITS_ENDED      ? "the file is truncated"
                      : fault == BITS_OVERLONG ? "a code is too long"
                                               : defect;
    return STATUS_BAD_INPUT;
}

static Status decode_list(Decoder *decoder) {
    const BvFormat *format = &decoder->dump->format;
    BitReader *reader = &decoder->reader;
    Window *window = &decoder->window;
    const Vertex vertex = decoder->vertex;
    window->starts[vertex & window->mask] = decoder->arcs;

    const uint64_t degree = read_code(reader, format->codes[FIELD_OUTDEGREES]);
    if (degree == 0) return reader->fault == BITS_FINE ? STATUS_OK : reject(decoder, NULL);
    if (degree > format->vertices) return reject(decoder, "its degree is above the number of vertices");
    if (degree > format->arcs - decoder->arcs)
        return reject(decoder, "the lists hold more arcs than the properties declare");
    const uint64_t back = format->window > 0 ? read_code(reader, format->codes[FIELD_REFERENCES]) : 0;
    if (back > MIN(format->window, vertex)) return reject(decoder, "it refers to a list outside the window");

    if (decoder->arcs - window->first + degree > window->capacity) TRY(slide_window(decoder, degree));
    Vertex *list = window->successors + (decoder->arcs - window->first);
    const Successors reference = back > 0 ? earlier_list(window, vertex - (Vertex)back) : (Successors){0};
    const char *defect = bv_read_list(reader, format, vertex, back > 0 ? &reference : NULL, list, degree);
    if (defect || reader->fault != BITS_FINE) return reject(decoder, defect);
    decoder->arcs += degree;
    return decoder->consumer.take_list(decoder->consumer.state, vertex, list, degree);
}

static Status report_progress(Decoder *decoder) {
    const uint64_t bytes = bits_consumed(&decoder->reader) / 8;
    monitor_advance(decoder->arena.context->monitor, bytes - decoder->reported_bytes);
    decoder->reported_bytes = bytes;
    return context_poll(decoder->arena.context);
}

static Status decode_lists(Decoder *decoder, Vertex end) {
    while (decoder->vertex < end) {
        const Work pause = decoder->arcs + decoder->vertex + POLL_WORK;
        for (; decoder->vertex < end && decoder->arcs + decoder->vertex < pause; decoder->vertex++)
            TRY(decode_list(decoder));
        TRY(report_progress(decoder));
    }
    return STATUS_OK;
}

static Status check_end(Decoder *decoder) {
    Context *context = decoder->arena.context;
    const BvDump *dump = decoder->dump;
    const WebGraphFiles *files = &dump->files;
    const uint64_t bits = bits_consumed(&decoder->reader);
    if (!only_zeros_remain(&decoder->reader))
        return FAIL(context,
                    decoder->reader.fault == BITS_FINE ? STATUS_BAD_INPUT : decoder->reader.read_status,
                    "%s: byte %" PRIu64 ": data follows the last of the %" PRIu32 " lists that %s declares",
                    files->graph, bits / 8, dump->format.vertices, files->properties);
    if (decoder->arcs != dump->format.arcs)
        return FAIL(context, STATUS_BAD_INPUT, "%s: holds %" PRIu64 " arcs, but %s declares arcs=%" PRIu64,
                    files->graph, decoder->arcs, files->properties, dump->format.arcs);
    if (dump->format.length != UNKNOWN_LENGTH && bits != dump->format.length)
        return FAIL(context, STATUS_BAD_INPUT, "%s: holds %" PRIu64 " bits, but %s declares length=%" PRIu64,
                    files->graph, bits, files->properties, dump->format.length);
    /* Writers pad either to the next byte or to a whole word. */
    if (8 * dump->size - bits >= 8 && dump->size % 2 != 0)
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: byte %" PRIu64 ": the file is truncated: it ends inside a word of padding",
                    files->graph, dump->size);
    return STATUS_OK;
}

static Status ignore_list(void *state, Vertex vertex, const Vertex *successors, size_t count) {
    (void)state, (void)vertex, (void)successors, (void)count;
    return STATUS_OK;
}

/* Nothing in the stream marks its bit order, but the wrong one fails within a few lists. */
static bool other_order_fits(Context *context, const BvDump *dump) {
    Context trial;
    if (context_fork(context, bv_decoder_bytes(), 1, &trial) != STATUS_OK) return false;
    Decoder decoder = {.arena = arena_open(&trial),
                       .dump = dump,
                       .memory = bv_decoder_bytes(),
                       .consumer = {.take_list = ignore_list}};
    const bool fits = open_decoder(&decoder, !dump->format.little_endian) == STATUS_OK &&
                      decode_lists(&decoder, MIN(dump->format.vertices, TRIAL_LISTS)) == STATUS_OK &&
                      (decoder.vertex < dump->format.vertices || check_end(&decoder) == STATUS_OK);
    arena_close(&decoder.arena);
    context_join(context, &trial, STATUS_OK);
    return fits;
}

static Status explain_defect(Context *context, const Decoder *decoder) {
    const BvDump *dump = decoder->dump;
    const char *declared = dump->format.little_endian ? "little" : "big";
    const char *other = dump->format.little_endian ? "big" : "little";
    if (decoder->vertex < TRIAL_LISTS && other_order_fits(context, dump))
        return FAIL(context, STATUS_BAD_INPUT, "%s: wrong endianness: its bits are %s-endian, but %s says %s",
                    dump->files.graph, other, dump->files.properties, declared);
    return FAIL(context, STATUS_BAD_INPUT, "%s: byte %" PRIu64 ", vertex %" PRIu32 ": %s", dump->files.graph,
                bits_consumed(&decoder->reader) / 8, decoder->vertex, decoder->defect);
}

Status bv_decode(Context *context, const BvDump *dump, size_t memory, BvConsumer consumer) {
    Decoder decoder = {.arena = arena_open(context), .dump = dump, .memory = memory, .consumer = consumer};
    Status status = open_decoder(&decoder, dump->format.little_endian);
    if (status == STATUS_OK) status = decode_lists(&decoder, dump->format.vertices);
    if (status == STATUS_OK) status = check_end(&decoder);
    arena_close(&decoder.arena);
    return decoder.defect ? explain_defect(context, &decoder) : status;
}
