#include "webgraph/first_pass.h"

#include "base/parallel.h"
#include "webgraph/slices.h"

#include <inttypes.h>

enum {
    BIT_ORDER_LISTS = 4096,       /* this many sound lists settle the bit order */
    LEAST_INDEX_SPACING = 1 << 16 /* in bits: a small share of what a thread decodes between two skips */
};

typedef struct {
    Context *context;
    const BvDump *dump;
    const BvConsumer *consumer;
    BvSlices slices;
    BvIndex *index;
    atomic_uint_least64_t arcs;
} FirstPass;

/* Checks what follows the last list. */
static Status check_end(BvDecoder *decoder) {
    Context *context = decoder->context;
    const BvDump *dump = decoder->dump;
    const WebGraphFiles *files = &dump->files;
    BitReader *reader = &decoder->parser.bits;
    const uint64_t bits = bits_consumed(reader);
    if (!only_zeros_remain(reader))
        return FAIL(context, reader->fault == BITS_FINE ? STATUS_BAD_INPUT : reader->read_status,
                    "%s: byte %" PRIu64 ": data follows the last of the %" PRIu32 " lists that %s declares",
                    files->graph, bits / 8, dump->format.vertices, files->properties);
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

static Status check_arcs(Context *context, const BvDump *dump, ArcCount arcs) {
    if (arcs == dump->format.arcs) return STATUS_OK;
    return FAIL(context, STATUS_BAD_INPUT, "%s: holds %" PRIu64 " arcs, but %s declares arcs=%" PRIu64,
                dump->files.graph, arcs, dump->files.properties, dump->format.arcs);
}

static bool first_lists_are_sound(Arena *arena, const BvDump *dump, BvDecoder *decoder) {
    const Vertex end = MIN(dump->format.vertices, BIT_ORDER_LISTS);
    if (bv_decoder_open(arena, dump, (BvCut){0}, (BvCut){.vertex = end}, NULL, decoder) != STATUS_OK)
        return false;
    while (decoder->lists.head.from != NO_VERTEX) decoder->lists.advance(&decoder->lists);
    if (decoder->lists.status != STATUS_OK) return false;
    return end < dump->format.vertices ||
           (check_end(decoder) == STATUS_OK &&
            check_arcs(arena->context, dump, decoder->parser.arcs) == STATUS_OK);
}

/* Nothing in the stream marks its bit order, but the wrong one fails within a few lists. */
static bool other_order_fits(Context *context, const BvDump *dump) {
    Context trial;
    if (context_fork(context, bv_decoder_bytes(), 1, &trial) != STATUS_OK) return false;
    BvDump other = *dump;
    other.format.little_endian = !dump->format.little_endian;
    Arena arena = arena_open(&trial);
    BvDecoder decoder;
    const bool fits = first_lists_are_sound(&arena, &other, &decoder);
    bv_decoder_close(&decoder);
    arena_close(&arena);
    context_join(context, &trial, STATUS_OK);
    return fits;
}

static Status explain_defect(const BvDecoder *decoder) {
    const BvDump *dump = decoder->dump;
    if (decoder->parser.vertex >= BIT_ORDER_LISTS || !other_order_fits(decoder->context, dump))
        return bv_report_defect(decoder);
    const char *declared = dump->format.little_endian ? "little" : "big";
    const char *other = dump->format.little_endian ? "big" : "little";
    return FAIL(decoder->context, STATUS_BAD_INPUT,
                "%s: wrong endianness: its bits are %s-endian, but %s says %s", dump->files.graph, other,
                dump->files.properties, declared);
}

/* A slice that starts at a true cut and ends at the next one proves that one true. */
static Status check_slice(const FirstPass *pass, size_t slice, BvDecoder *decoder) {
    if (slice + 1 == pass->slices.count) return check_end(decoder);
    return bits_consumed(&decoder->parser.bits) == pass->slices.cuts[slice + 1].bit ? STATUS_OK
                                                                                    : STATUS_BAD_INPUT;
}

static Status decode_slice(void *state, size_t slice, unsigned worker) {
    (void)worker;
    FirstPass *pass = state;
    const BvCut *cut = &pass->slices.cuts[slice];
    Arena arena = arena_open(pass->context);
    BvDecoder decoder;
    Status status = bv_decoder_open(&arena, pass->dump, cut[0], cut[1], pass->index, &decoder);
    if (status == STATUS_OK) status = pass->consumer->take_slice(pass->consumer->state, &decoder.lists);
    if (status == STATUS_OK) status = check_slice(pass, slice, &decoder);
    pass->arcs += decoder.parser.arcs;
    bv_decoder_close(&decoder);
    arena_close(&arena);
    return decoder.defect && pass->slices.count == 1 ? explain_defect(&decoder) : status;
}

/* Only with a single slice does bad input come with a message that can be trusted. */
static Status decode_slices(FirstPass *pass) {
    pass->arcs = 0;
    memset(pass->index->cuts, 0, pass->index->count * sizeof(BvCut));
    monitor_phase(pass->context->monitor, pass->consumer->phase, pass->dump->size);
    TRY(pass->consumer->start(pass->consumer->state, pass->slices.count));
    TRY(parallel_for(pass->context, pass->slices.count, decode_slice, pass));
    return check_arcs(pass->context, pass->dump, pass->arcs);
}

/* Adds the cuts between slices, and closes the gaps. */
static void finish_index(BvIndex *index, const BvSlices *slices) {
    for (size_t i = slices->count; i-- > 0;)
        index->cuts[slices->cuts[i].bit / index->spacing] = slices->cuts[i];
    size_t kept = 1;
    for (size_t i = 1; i < index->count; i++)
        if (index->cuts[i].vertex > 0) index->cuts[kept++] = index->cuts[i];
    index->cuts[kept] = slices->cuts[slices->count];
    index->count = kept;
}

size_t bv_index_least_bytes(unsigned threads) {
    return 16 * KIB + threads * KIB;
}

Status bv_first_pass(Arena *arena, const BvDump *dump, const BvConsumer *consumer, size_t index_bytes,
                     BvIndex *index) {
    FirstPass pass = {.context = arena->context, .dump = dump, .consumer = consumer, .index = index};
    TRY(bv_slice(arena, dump, &pass.slices));
    const size_t entries = (index_bytes - bv_index_least_bytes(pass.context->threads) / 2) / sizeof(BvCut);
    index->spacing = MAX(LEAST_INDEX_SPACING, 8 * dump->size / entries + 1);
    index->count = 8 * dump->size / index->spacing + 1;
    index->cuts = ARENA_ARRAY(arena, BvCut, index->count + 1);
    if (!index->cuts) return arena->status;

    Status status = decode_slices(&pass);
    /* The fault may lie with the cuts. If not, the first defect in the file is the one to name. */
    if (status == STATUS_BAD_INPUT && pass.slices.count > 1) {
        context_recover(pass.context);
        pass.slices.cuts[1] = pass.slices.cuts[pass.slices.count];
        pass.slices.count = 1;
        status = decode_slices(&pass);
    }
    if (status == STATUS_OK) finish_index(index, &pass.slices);
    return status;
}
