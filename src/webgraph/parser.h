/* Reads a dump's lists one at a time, from any cut. */
#pragma once

#include "webgraph/dump.h"
#include "webgraph/window.h"

/* The start of a list that no list from there on refers across, so decoding can begin there. */
typedef struct {
    uint64_t bit;
    Vertex vertex;
} BvCut;

typedef enum { BV_DECODING, BV_SKIPPING } BvParserKind;

typedef struct BvParser BvParser;
struct BvParser {
    /* Returns NULL, or what is wrong with the list. A fault of the bits shows as some defect, and a failure
     * of the spill is left there. */
    const char *(*read_list)(BvParser *parser);

    const BvFormat *format;
    BitReader bits;
    Window *window;
    Vertex vertex;   /* whose list is next */
    ArcCount arcs;   /* since the latest seek */
    Successors list; /* the latest, if decoding */
    Vertex referred; /* the vertex whose list the latest one copies from, or else its own */
    BvCut candidate; /* the first place, from the one proposed, that no list has referred across */
};

size_t bv_parser_bytes(BvParserKind kind);

/* A skipping parser keeps only degrees, and need not know which vertex it is at. The parser starts at the
 * first list. Close it even if opening fails. */
Status bv_parser_open(Arena *arena, const BvDump *dump, BvParserKind kind, BvParser *parser);
void bv_parser_close(BvParser *parser);

/* Forgets earlier lists, and any fault. */
void bv_parser_seek(BvParser *parser, BvCut cut);

static inline void bv_propose_cut(BvParser *parser) {
    parser->candidate = (BvCut){bits_consumed(&parser->bits), parser->vertex};
}

/* Whether later lists are too far from the candidate to refer across it. */
static inline bool bv_candidate_is_cut(const BvParser *parser) {
    return parser->vertex - parser->candidate.vertex >= parser->format->window;
}
