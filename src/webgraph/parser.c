/* A list is the union of copied entries, intervals and residuals. Each of these is merged, as it is read,
 * with the entries so far. In memory the merges go back and forth between the list's place and the room
 * behind it; in the spill each merge appends a new copy. */
#include "webgraph/parser.h"

#include "base/simd.h"

/* So that each use gets a version of the code without the other destinations, and the usual codes get one
 * without the other codes. */
#define SPECIALISED static inline __attribute__((always_inline))

static const char TOO_MANY[] = "it has more successors than its degree";
static const char OUT_OF_RANGE[] = "a successor is not a vertex";
static const char REPEATED[] = "a successor occurs twice";

typedef enum { INTO_MEMORY, INTO_SPILL, INTO_NOTHING } ListDestination;

typedef struct {
    BitCursor *bits;
    const Code *codes;
    Vertex min_interval;
    uint64_t vertex, vertices;
    ListDestination destination;
    size_t degree, size; /* `size` counts the entries that are known */

    /* In memory: the entries so far, the other place, and how far the current merge has filled the first. */
    Vertex *entries, *spare, *out;
    Spill *spill;
    uint64_t old,
        old_end; /* the entries that the current merge has yet to pass on, in `spare` or the spill */
} ListAssembly;

SPECIALISED uint64_t read_field(ListAssembly *list, BvField field) {
    return read_code(list->bits, list->codes[field]);
}

SPECIALISED void start_merge(ListAssembly *list) {
    if (list->destination == INTO_MEMORY) {
        list->out = list->spare;
        list->spare = list->entries;
        list->entries = list->out;
    }
    list->old_end = list->destination == INTO_SPILL ? list->spill->stored : list->size;
    list->old = list->old_end - list->size;
}

/* Passes on the old entries below `bound`, and returns the next, or NO_VERTEX. */
SPECIALISED Vertex pass_old_entries(ListAssembly *list, Vertex bound) {
    if (list->destination == INTO_NOTHING || list->old == list->old_end) return NO_VERTEX;
    if (list->destination == INTO_MEMORY) {
        const size_t count = copy_below(list->spare + list->old, list->old_end - list->old, bound, list->out);
        list->out += count;
        list->old += count;
        return list->spare[list->old] | -(Vertex)(list->old == list->old_end);
    }
    for (; list->old < list->old_end; list->old++) {
        const Vertex entry = spill_get(list->spill, list->old);
        if (entry >= bound) return entry;
        spill_put(list->spill, entry);
    }
    return NO_VERTEX;
}

SPECIALISED void put(ListAssembly *list, Vertex entry) {
    if (list->destination == INTO_MEMORY) *list->out++ = entry;
    if (list->destination == INTO_SPILL) spill_put(list->spill, entry);
}

/* False if an old entry lies in the interval. */
SPECIALISED bool merge_interval(ListAssembly *list, uint64_t first, uint64_t length) {
    list->size += length;
    if (list->destination == INTO_NOTHING) return true;
    if (pass_old_entries(list, (Vertex)first) < first + length) return false;
    if (list->destination == INTO_SPILL) {
        for (uint64_t i = 0; i < length; i++) put(list, (Vertex)(first + i));
    } else {
        count_from((Vertex)first, length, list->out);
        list->out += length;
    }
    return true;
}

SPECIALISED void finish_merge(ListAssembly *list) {
    if (list->destination == INTO_MEMORY)
        copy_vertices(list->spare + list->old, list->old_end - list->old, list->out);
    if (list->destination != INTO_SPILL) return;
    pass_old_entries(list, NO_VERTEX);
    spill_flush(list->spill);
}

SPECIALISED void copy_block(ListAssembly *list, Successors reference, size_t begin, size_t length) {
    if (list->destination == INTO_MEMORY && reference.at) {
        copy_vertices(reference.at + begin, length, list->entries + list->size);
    } else if (list->destination != INTO_NOTHING) {
        for (size_t i = 0; i < length; i++) {
            const Vertex entry = reference.at ? reference.at[begin + i]
                                              : spill_get(list->spill, reference.position + begin + i);
            if (list->destination == INTO_SPILL)
                spill_put(list->spill, entry);
            else
                list->entries[list->size + i] = entry;
        }
    }
    list->size += length;
}

/* Blocks cut the reference into stretches that are kept and dropped in turn. */
SPECIALISED const char *read_blocks(ListAssembly *list, Successors reference) {
    const uint64_t blocks = read_field(list, FIELD_BLOCK_COUNT);
    for (uint64_t block = 0, begin = 0, length; block <= blocks; block++, begin += length) {
        const size_t rest = reference.size - begin;
        length = block < blocks ? read_field(list, FIELD_BLOCKS) + (block > 0) : rest;
        if (length > rest) return "it copies past the end of the list that it refers to";
        if (block % 2 != 0) continue;
        if (length > list->degree - list->size) return TOO_MANY;
        copy_block(list, reference, begin, length);
    }
    if (list->destination == INTO_SPILL) spill_flush(list->spill);
    return NULL;
}

/* Codes 0, 1, 2, 3 stand for offsets 0, -1, 1, -2. A negative result wraps to above 2^63. */
static uint64_t offset_from(uint64_t vertex, uint64_t code) {
    return vertex + (code >> 1 ^ -(code & 1));
}

SPECIALISED const char *read_intervals(ListAssembly *list) {
    const uint64_t intervals = read_field(list, FIELD_INTERVALS);
    if (intervals == 0) return NULL;
    start_merge(list);
    for (uint64_t interval = 0, end = 0; interval < intervals; interval++) {
        const uint64_t gap = read_field(list, FIELD_INTERVALS);
        const uint64_t length = read_field(list, FIELD_INTERVALS) + list->min_interval;
        const uint64_t first = interval == 0 ? offset_from(list->vertex, gap) : end + 1 + gap;
        if (length > list->degree - list->size) return TOO_MANY;
        if (first >= list->vertices || length > list->vertices - first) return OUT_OF_RANGE;
        if (!merge_interval(list, first, length)) return REPEATED;
        end = first + length;
    }
    finish_merge(list);
    return NULL;
}

SPECIALISED const char *read_residuals(ListAssembly *list) {
    start_merge(list);
    uint64_t next = offset_from(list->vertex, read_field(list, FIELD_RESIDUALS));
    /* Residuals often come in a row, so the old entries are looked at only when one is due. */
    for (uint64_t limit = 0, left = list->degree - list->size;;
         next += 1 + read_field(list, FIELD_RESIDUALS)) {
        if (next >= limit) {
            if (next >= list->vertices) return OUT_OF_RANGE;
            const Vertex old = pass_old_entries(list, (Vertex)next);
            limit = list->destination != INTO_NOTHING && old < list->vertices ? old : list->vertices;
            if (next == limit) return REPEATED;
        }
        put(list, (Vertex)next);
        if (--left == 0) break;
    }
    finish_merge(list);
    return NULL;
}

/* Reads what follows the degree and the reference. */
SPECIALISED const char *assemble(ListAssembly *list, ListDestination destination, Window *window, Vertex v,
                                 Vertex back) {
    list->destination = destination;
    const char *defect = back > 0 ? read_blocks(list, window_list(window, v - back)) : NULL;
    if (!defect && list->size < list->degree && list->min_interval > 0) defect = read_intervals(list);
    if (!defect && list->size < list->degree) defect = read_residuals(list);
    return defect;
}

SPECIALISED const char *store_list(BvParser *parser, ListAssembly *list, Vertex back) {
    Window *window = parser->window;
    const Successors place = parser->list = window_place(window, parser->vertex, (Vertex)list->degree);
    if (list->degree == 0) return NULL;
    list->spill = &window->spill;
    if (!place.at) {
        const char *defect = assemble(list, INTO_SPILL, window, parser->vertex, back);
        parser->list.position = window->spill.stored - list->degree;
        window_settle(window, parser->vertex, parser->list.position);
        return defect;
    }
    /* Most lists take one merge, which then ends in the right place. */
    list->spare = place.at;
    list->entries = place.at + list->degree + VERTEX_STEP;
    const char *defect = assemble(list, INTO_MEMORY, window, parser->vertex, back);
    if (list->entries != place.at) copy_vertices(list->entries, list->degree, place.at);
    return defect;
}

SPECIALISED const char *read_fields(BvParser *parser, ListAssembly *list, BvParserKind kind) {
    const BvFormat *format = parser->format;
    Window *window = parser->window;
    const Vertex v = parser->vertex;
    const uint64_t degree = list->degree = read_field(list, FIELD_OUTDEGREES);
    if (degree > format->vertices) return "its degree is above the number of vertices";
    if (degree > format->arcs - parser->arcs) return "the lists hold more arcs than the properties declare";
    const uint64_t back = degree > 0 && format->window > 0 ? read_field(list, FIELD_REFERENCES) : 0;
    if (back > window_reach(window, v)) return "it refers to a list outside the window";
    parser->referred = v - (Vertex)back;
    if (kind == BV_DECODING) return store_list(parser, list, (Vertex)back);
    window_note_size(window, v, (Vertex)degree);
    return assemble(list, INTO_NOTHING, window, v, (Vertex)back);
}

SPECIALISED const char *read_list(BvParser *parser, BvParserKind kind, const Code *codes) {
    const uint64_t vertices = parser->format->vertices;
    BitCursor bits = bit_cursor_take(&parser->bits);
    /* With an initialiser, gcc would keep all this in memory. */
    ListAssembly list;
    list.bits = &bits;
    list.codes = codes;
    list.min_interval = parser->format->min_interval;
    list.size = 0;
    /* Whatever the vertex is, its successors are less than `vertices` away from it. */
    list.vertex = kind == BV_SKIPPING ? vertices : parser->vertex;
    list.vertices = kind == BV_SKIPPING ? 2 * vertices : vertices;
    const char *defect = read_fields(parser, &list, kind);
    bit_cursor_return(&bits);
    if (defect) return defect;
    parser->vertex++;
    parser->arcs += list.degree;
    if (parser->referred < parser->candidate.vertex) bv_propose_cut(parser);
    return NULL;
}

static const char *decode_any(BvParser *parser) {
    return read_list(parser, BV_DECODING, parser->format->codes);
}

static const char *skip_any(BvParser *parser) {
    return read_list(parser, BV_SKIPPING, parser->format->codes);
}

static const Code USUAL_CODES[FIELD_OFFSETS] = {
    [FIELD_OUTDEGREES] = {CODE_GAMMA, 0},  [FIELD_REFERENCES] = {CODE_UNARY, 0},
    [FIELD_BLOCK_COUNT] = {CODE_GAMMA, 0}, [FIELD_BLOCKS] = {CODE_GAMMA, 0},
    [FIELD_INTERVALS] = {CODE_GAMMA, 0},   [FIELD_RESIDUALS] = {CODE_ZETA, 3}};

WITH_AVX2 static const char *decode_usual(BvParser *parser) {
    return read_list(parser, BV_DECODING, USUAL_CODES);
}

WITH_AVX2 static const char *skip_usual(BvParser *parser) {
    return read_list(parser, BV_SKIPPING, USUAL_CODES);
}

static bool has_usual_codes(const BvFormat *format) {
    for (size_t i = 0; i < COUNT_OF(USUAL_CODES); i++)
        if (format->codes[i].kind != USUAL_CODES[i].kind) return false;
    return format->codes[FIELD_RESIDUALS].parameter == USUAL_CODES[FIELD_RESIDUALS].parameter;
}

size_t bv_parser_bytes(BvParserKind kind) {
    return window_bytes(kind == BV_DECODING ? INT64_MAX : 0) + BIT_BUFFER + 16 * KIB;
}

Status bv_parser_open(Arena *arena, const BvDump *dump, BvParserKind kind, BvParser *parser) {
    const BvFormat *format = &dump->format;
    *parser = (BvParser){.read_list = kind == BV_DECODING ? decode_any : skip_any, .format = format};
    if (HAS_AVX2() && has_usual_codes(format))
        parser->read_list = kind == BV_DECODING ? decode_usual : skip_usual;
    parser->window = arena_allocate(arena, 1, window_bytes(kind == BV_DECODING ? format->arcs : 0));
    if (!parser->window) return arena->status;
    window_start(parser->window, arena->context, format->window);
    return bit_reader_open(arena, dump->fd, dump->files.graph, dump->size, format->little_endian,
                           &parser->bits);
}

void bv_parser_close(BvParser *parser) {
    if (parser->window) scratch_close(&parser->window->spill.scratch);
}

void bv_parser_seek(BvParser *parser, BvCut cut) {
    bit_reader_seek(&parser->bits, cut.bit);
    window_restart(parser->window, cut.vertex);
    parser->vertex = cut.vertex;
    parser->arcs = 0;
    parser->candidate = cut;
}
