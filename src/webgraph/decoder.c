#include "webgraph/decoder.h"

#include "sort/plan.h"

#include <inttypes.h>

enum { POLL_WORK = 1 << 18 /* lists and arcs between two polls */ };

size_t bv_decoder_bytes(void) {
    return bv_parser_bytes(BV_DECODING) + KIB;
}

Status bv_report_defect(const BvDecoder *decoder) {
    return FAIL(decoder->context, STATUS_BAD_INPUT, "%s: byte %" PRIu64 ", vertex %" PRIu32 ": %s",
                decoder->dump->files.graph, bits_consumed(&decoder->parser.bits) / 8, decoder->parser.vertex,
                decoder->defect);
}

static Status reject(BvDecoder *decoder, const char *defect) {
    const BitReader *bits = &decoder->parser.bits;
    TRY(bits->read_status);
    decoder->defect = bits->fault == BITS_ENDED      ? "the file is truncated"
                      : bits->fault == BITS_OVERLONG ? "a code is too long"
                                                     : defect;
    return decoder->lists.seek ? bv_report_defect(decoder) : STATUS_BAD_INPUT;
}

static void aim_past(BvDecoder *decoder, uint64_t bit) {
    decoder->next_entry_bit = (bit / decoder->index->spacing + 1) * decoder->index->spacing;
    decoder->has_candidate = false;
    monitor_advance(decoder->context->monitor, bit / 8 - decoder->reported_bit / 8);
    decoder->reported_bit = bit;
}

static void look_for_cut(BvDecoder *decoder) {
    BvParser *parser = &decoder->parser;
    if (!decoder->has_candidate) bv_propose_cut(parser);
    decoder->has_candidate = true;
    if (!bv_candidate_is_cut(parser) || parser->candidate.bit >= decoder->end.bit) return;
    decoder->index->cuts[parser->candidate.bit / decoder->index->spacing] = parser->candidate;
    aim_past(decoder, parser->candidate.bit);
}

static Status read_list(BvDecoder *decoder) {
    BvParser *parser = &decoder->parser;
    if (bits_consumed(&parser->bits) >= decoder->next_entry_bit) look_for_cut(decoder);
    const char *defect = parser->read_list(parser);
    TRY(parser->window->spill.status);
    if (defect) return reject(decoder, defect);
    decoder->given = 0;
    if (parser->arcs + parser->vertex < decoder->next_poll) return STATUS_OK;
    decoder->next_poll = parser->arcs + parser->vertex + POLL_WORK;
    return context_poll(decoder->context);
}

static Status next_stretch(BvDecoder *decoder, Stretch *stretch) {
    const Successors *list = &decoder->parser.list;
    while (decoder->given == list->size) {
        if (decoder->parser.vertex == decoder->end.vertex) {
            stretch->from = NO_VERTEX;
            return STATUS_OK;
        }
        TRY(read_list(decoder));
    }
    Spill *spill = &decoder->parser.window->spill;
    if (!list->at) spill_load(spill, list->position + decoder->given);
    *stretch = (Stretch){.from = decoder->parser.vertex - 1,
                         .size = (uint32_t)MIN(list->size - decoder->given, LONGEST_STRETCH),
                         .targets = list->at ? list->at + decoder->given : spill->cache};
    decoder->given += stretch->size;
    return spill->status;
}

static void advance(ListReader *lists) {
    if (lists->status == STATUS_OK) lists->status = next_stretch((BvDecoder *)lists, &lists->head);
    if (lists->status != STATUS_OK) lists->head.from = NO_VERTEX;
}

static void jump(BvDecoder *decoder, BvCut cut) {
    bv_parser_seek(&decoder->parser, cut);
    decoder->next_poll = 0;
}

static Status prepare(Arena *arena, const BvDump *dump, const BvIndex *index, BvDecoder *decoder) {
    *decoder = (BvDecoder){.lists = {.advance = advance},
                           .context = arena->context,
                           .dump = dump,
                           .index = index,
                           .next_entry_bit = UINT64_MAX};
    return bv_parser_open(arena, dump, BV_DECODING, &decoder->parser);
}

Status bv_decoder_open(Arena *arena, const BvDump *dump, BvCut begin, BvCut end, const BvIndex *index,
                       BvDecoder *decoder) {
    TRY(prepare(arena, dump, index, decoder));
    decoder->end = end;
    decoder->reported_bit = begin.bit;
    if (index) aim_past(decoder, begin.bit);
    jump(decoder, begin);
    advance(&decoder->lists);
    return decoder->lists.status;
}

void bv_decoder_close(BvDecoder *decoder) {
    bv_parser_close(&decoder->parser);
}

static void seek(ListReader *lists, VertexRange range) {
    BvDecoder *decoder = (BvDecoder *)lists;
    const BvCut *cut = decoder->index->cuts;
    for (size_t count = decoder->index->count; count > 1; count -= count / 2)
        cut += cut[count / 2].vertex <= range.begin ? count / 2 : 0;
    if (cut->vertex > decoder->parser.vertex) jump(decoder, *cut);
    while (lists->status == STATUS_OK && decoder->parser.vertex < range.begin)
        lists->status = read_list(decoder);
    decoder->given = decoder->parser.list.size;
    decoder->end.vertex = range.end;
    advance(lists);
}

static void close_reader(ListReader *lists) {
    bv_decoder_close((BvDecoder *)lists);
}

static Status open_reader(const ListSource *source, Arena *arena, ListReader **lists) {
    const BvSource *indexed = (const BvSource *)source;
    BvDecoder *decoder = ARENA_ARRAY(arena, BvDecoder, 1);
    if (!decoder) return arena->status;
    const Status status = prepare(arena, indexed->dump, &indexed->index, decoder);
    decoder->lists.seek = seek;
    decoder->lists.close = close_reader;
    *lists = &decoder->lists;
    return status;
}

static Status add_costs(const ListSource *source, CostHistogram *histogram) {
    const BvIndex *index = &((const BvSource *)source)->index;
    for (const BvCut *cut = index->cuts; cut < index->cuts + index->count; cut++)
        cost_add(histogram, (VertexRange){cut[0].vertex, cut[1].vertex}, (cut[1].bit - cut[0].bit) / 8);
    return STATUS_OK;
}

BvSource bv_source(const BvDump *dump, BvIndex index) {
    return (BvSource){.source = {.reader_bytes = bv_decoder_bytes(),
                                 .least_reader_bytes = bv_decoder_bytes(),
                                 .cost = dump->size,
                                 .add_costs = add_costs,
                                 .open = open_reader},
                      .dump = dump,
                      .index = index};
}
