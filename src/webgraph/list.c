/* A list is the union of copied entries, intervals and residuals. Each of these is merged, as it is read,
 * with the entries so far. In memory those move to the end of the list's space, and the merge refills the
 * space from the front; in the spill each merge appends a new copy. */
#include "webgraph/list.h"

/* So that lists in memory get a version of the code from which the spill has vanished. */
#define SPECIALISED static inline __attribute__((always_inline))

static const char TOO_MANY[] = "it has more successors than its degree";
static const char OUT_OF_RANGE[] = "a successor is not a vertex";
static const char REPEATED[] = "a successor occurs twice";

typedef struct {
    BitReader *reader;
    const BvFormat *format;
    Spill *spill;
    Vertex vertex;
    bool is_spilled;
    Vertex *space;         /* unless it is spilled */
    size_t degree, size;   /* `size` counts the entries that are known */
    size_t out;            /* in the space; it never passes `old`, since all entries fit */
    uint64_t old, old_end; /* the entries that the current merge has yet to pass on */
} Assembly;

SPECIALISED void put(Assembly *list, Vertex successor) {
    if (list->is_spilled)
        spill_put(list->spill, successor);
    else
        list->space[list->out++] = successor;
}

SPECIALISED Vertex next_old(const Assembly *list) {
    return list->is_spilled ? spill_get(list->spill, list->old) : list->space[list->old];
}

SPECIALISED void start_merge(Assembly *list) {
    list->old_end = list->is_spilled ? list->spill->stored : list->degree;
    list->old = list->old_end - list->size;
    list->out = 0;
    if (!list->is_spilled && list->size > 0)
        memmove(list->space + list->old, list->space, list->size * sizeof(Vertex));
}

/* Passes on the old entries below `first`, and adds an interval. False if an old entry lies in it. */
SPECIALISED bool merge_in(Assembly *list, uint64_t first, uint64_t length) {
    for (; list->old < list->old_end && next_old(list) < first; list->old++) put(list, next_old(list));
    if (list->old < list->old_end && next_old(list) < first + length) return false;
    for (uint64_t i = 0; i < length; i++) put(list, (Vertex)(first + i));
    list->size += length;
    return true;
}

SPECIALISED void finish_merge(Assembly *list) {
    if (list->is_spilled) {
        for (; list->old < list->old_end; list->old++) put(list, next_old(list));
        spill_flush(list->spill);
    } else if (list->out != list->old) {
        memmove(list->space + list->out, list->space + list->old,
                (list->old_end - list->old) * sizeof(Vertex));
    }
}

SPECIALISED void copy(Assembly *list, const Successors *reference, size_t begin, size_t length) {
    if (reference->at && !list->is_spilled) {
        memcpy(list->space + list->out, reference->at + begin, length * sizeof(Vertex));
        list->out += length;
    } else {
        for (size_t i = begin; i < begin + length; i++)
            put(list, reference->at ? reference->at[i] : spill_get(list->spill, reference->position + i));
    }
    list->size += length;
}

/* Blocks cut the reference into stretches that are kept and dropped in turn. */
SPECIALISED const char *read_blocks(Assembly *list, const Successors *reference) {
    const Code *codes = list->format->codes;
    const uint64_t blocks = read_code(list->reader, codes[FIELD_BLOCK_COUNT]);
    for (uint64_t block = 0, begin = 0, length; block <= blocks; block++, begin += length) {
        const size_t rest = reference->size - begin;
        length = block < blocks ? read_code(list->reader, codes[FIELD_BLOCKS]) + (block > 0) : rest;
        if (length > rest) return "it copies past the end of the list that it refers to";
        if (block % 2 != 0) continue;
        if (length > list->degree - list->size) return TOO_MANY;
        copy(list, reference, begin, length);
    }
    if (list->is_spilled) spill_flush(list->spill);
    return NULL;
}

/* Codes 0, 1, 2, 3 stand for offsets 0, -1, 1, -2. A negative result wraps to above 2^63. */
static uint64_t offset_from(Vertex vertex, uint64_t code) {
    return vertex + (code >> 1 ^ -(code & 1));
}

SPECIALISED const char *read_intervals(Assembly *list) {
    const BvFormat *format = list->format;
    const Code code = format->codes[FIELD_INTERVALS];
    const uint64_t intervals = read_code(list->reader, code);
    if (intervals == 0) return NULL;
    start_merge(list);
    for (uint64_t interval = 0, end = 0; interval < intervals; interval++) {
        const uint64_t gap = read_code(list->reader, code);
        const uint64_t length = read_code(list->reader, code) + format->min_interval;
        const uint64_t first = interval == 0 ? offset_from(list->vertex, gap) : end + 1 + gap;
        if (length > list->degree - list->size) return TOO_MANY;
        if (first >= format->vertices || length > format->vertices - first) return OUT_OF_RANGE;
        if (!merge_in(list, first, length)) return REPEATED;
        end = first + length;
    }
    finish_merge(list);
    return NULL;
}

SPECIALISED const char *read_residuals(Assembly *list) {
    const Code code = list->format->codes[FIELD_RESIDUALS];
    const Vertex vertices = list->format->vertices;
    start_merge(list);
    for (uint64_t next = offset_from(list->vertex, read_code(list->reader, code));;) {
        if (next >= vertices) return OUT_OF_RANGE;
        if (!merge_in(list, next, 1)) return REPEATED;
        if (list->size == list->degree) break;
        next += 1 + read_code(list->reader, code);
    }
    finish_merge(list);
    return NULL;
}

SPECIALISED const char *assemble(Assembly *list, bool is_spilled, const Successors *reference) {
    list->is_spilled = is_spilled;
    const char *defect = reference ? read_blocks(list, reference) : NULL;
    if (!defect && list->size < list->degree && list->format->min_interval > 0) defect = read_intervals(list);
    if (!defect && list->size < list->degree) defect = read_residuals(list);
    return defect;
}

const char *bv_read_list(BitReader *reader, const BvFormat *format, Spill *spill, Vertex vertex,
                         const Successors *reference, Successors *list) {
    Assembly assembly = {.reader = reader,
                         .format = format,
                         .spill = spill,
                         .vertex = vertex,
                         .space = list->at,
                         .degree = list->size};
    if (list->at) return assemble(&assembly, false, reference);
    const char *defect = assemble(&assembly, true, reference);
    list->position = spill->stored - list->size;
    return defect;
}
