#include "webgraph/decoder.h"

#include "webgraph/window.h"

#include <inttypes.h>

enum {
    POLL_WORK = 1 << 18, /* lists and arcs between two polls */
    TRIAL_LISTS = 4096   /* this many sound lists settle the bit order */
};

typedef struct {
    Arena arena;
    const BvDump *dump;
    BvConsumer *consume;
    void *consumer_state;
    BitReader reader;
    Window *window;
    Vertex vertex;      /* whose list is next */
    ArcCount arcs;      /* before that list */
    const char *defect; /* of that list */
    uint64_t reported_bytes;
} Decoder;

size_t bv_decoder_bytes(void) {
    return window_bytes(UINT64_MAX) + BIT_BUFFER + 16 * KIB;
}

static Status open_decoder(Decoder *decoder, bool little_endian) {
    const BvDump *dump = decoder->dump;
    decoder->window = arena_allocate(&decoder->arena, 1, window_bytes(dump->format.arcs));
    if (!decoder->window) return decoder->arena.status;
    window_start(decoder->window, decoder->arena.context, dump->format.window);
    return bit_reader_open(&decoder->arena, dump->fd, dump->files.graph, dump->size, little_endian,
                           &decoder->reader);
}

static void close_decoder(Decoder *decoder) {
    if (decoder->window) scratch_close(&decoder->window->spill.scratch);
    arena_close(&decoder->arena);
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

static Status consume_spilled(const Decoder *decoder, Successors list) {
    Spill *spill = &decoder->window->spill;
    for (size_t done = 0; done < list.size; done += SPILL_BUFFER) {
        spill_load(spill, list.position + done);
        TRY(spill->status);
        TRY(decoder->consume(decoder->consumer_state, decoder->vertex, spill->cache,
                             MIN(SPILL_BUFFER, list.size - done)));
    }
    return STATUS_OK;
}

static Status decode_list(Decoder *decoder) {
    const BvFormat *format = &decoder->dump->format;
    BitReader *reader = &decoder->reader;
    Window *window = decoder->window;
    const Vertex vertex = decoder->vertex;

    const uint64_t degree = read_code(reader, format->codes[FIELD_OUTDEGREES]);
    if (degree > format->vertices) return reject(decoder, "its degree is above the number of vertices");
    if (degree > format->arcs - decoder->arcs)
        return reject(decoder, "the lists hold more arcs than the properties declare");
    Successors list = window_place(window, vertex, (Vertex)degree);
    if (degree == 0) return reader->fault == BITS_FINE ? STATUS_OK : reject(decoder, NULL);

    const uint64_t back = format->window > 0 ? read_code(reader, format->codes[FIELD_REFERENCES]) : 0;
    if (back > MIN(format->window, vertex)) return reject(decoder, "it refers to a list outside the window");
    const Successors reference = window_list(window, vertex - (Vertex)back);
    const char *defect =
        bv_read_list(reader, format, &window->spill, vertex, back > 0 ? &reference : NULL, &list);
    TRY(window->spill.status);
    if (defect || reader->fault != BITS_FINE) return reject(decoder, defect);

    decoder->arcs += degree;
    if (list.at) return decoder->consume(decoder->consumer_state, vertex, list.at, degree);
    window_settle(window, vertex, list.position);
    return consume_spilled(decoder, list);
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
    Decoder decoder = {.arena = arena_open(&trial), .dump = dump, .consume = ignore_list};
    const bool fits = open_decoder(&decoder, !dump->format.little_endian) == STATUS_OK &&
                      decode_lists(&decoder, MIN(dump->format.vertices, TRIAL_LISTS)) == STATUS_OK &&
                      (decoder.vertex < dump->format.vertices || check_end(&decoder) == STATUS_OK);
    close_decoder(&decoder);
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

Status bv_decode(Context *context, const BvDump *dump, BvConsumer *consume, void *state) {
    Decoder decoder = {
        .arena = arena_open(context), .dump = dump, .consume = consume, .consumer_state = state};
    Status status = open_decoder(&decoder, dump->format.little_endian);
    if (status == STATUS_OK) status = decode_lists(&decoder, dump->format.vertices);
    if (status == STATUS_OK) status = check_end(&decoder);
    close_decoder(&decoder);
    return decoder.defect ? explain_defect(context, &decoder) : status;
}
