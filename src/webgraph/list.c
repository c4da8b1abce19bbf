/* A list is the union of copied entries, intervals and residuals. Each of these is merged in as it is read:
 * the entries so far move to the end of the list's space, and the merge refills the space from the front. */
#include "webgraph/list.h"

static const char TOO_MANY[] = "it has more successors than its degree";
static const char OUT_OF_RANGE[] = "a successor is not a vertex";
static const char REPEATED[] = "a successor occurs twice";

/* `out` never passes `old`, because old and new entries together fit the space. */
typedef struct {
    Vertex *out;
    const Vertex *old, *end;
} Merge;

static Merge merge_start(Vertex *list, size_t size, size_t degree) {
    if (size > 0) memmove(list + degree - size, list, size * sizeof *list);
    return (Merge){.out = list, .old = list + degree - size, .end = list + degree};
}

static size_t merge_room(const Merge *merge) {
    return (size_t)(merge->old - merge->out);
}

/* Passes the old entries below a new interval. False if one of the others lies in it. */
static inline bool merge_reach(Merge *merge, uint64_t first, uint64_t length) {
    while (merge->old < merge->end && *merge->old < first) *merge->out++ = *merge->old++;
    return merge->old == merge->end || *merge->old >= first + length;
}

/* Codes 0, 1, 2, 3 stand for offsets 0, -1, 1, -2. A negative result wraps to above 2^63. */
static uint64_t offset_from(Vertex vertex, uint64_t code) {
    return vertex + (code >> 1 ^ -(code & 1));
}

/* Blocks cut the reference into stretches that are kept and dropped in turn. */
static const char *copy_blocks(BitReader *reader, const BvFormat *format, Successors reference, Vertex *list,
                               size_t degree, size_t *size) {
    const uint64_t blocks = read_code(reader, format->codes[FIELD_BLOCK_COUNT]);
    for (uint64_t block = 0; block <= blocks; block++) {
        const uint64_t length =
            block < blocks ? read_code(reader, format->codes[FIELD_BLOCKS]) + (block > 0) : reference.size;
        if (length > reference.size) return "it copies past the end of the list that it refers to";
        if (block % 2 == 0) {
            if (length > degree - *size) return TOO_MANY;
            memcpy(list + *size, reference.at, length * sizeof *list);
            *size += length;
        }
        reference.at += length;
        reference.size -= length;
    }
    return NULL;
}

static const char *merge_intervals(BitReader *reader, const BvFormat *format, Vertex vertex, Vertex *list,
                                   size_t degree, size_t *size) {
    const Code code = format->codes[FIELD_INTERVALS];
    const uint64_t intervals = read_code(reader, code);
    if (intervals == 0) return NULL;
    Merge merge = merge_start(list, *size, degree);
    for (uint64_t interval = 0, end = 0; interval < intervals; interval++) {
        const uint64_t gap = read_code(reader, code), length = read_code(reader, code) + format->min_interval;
        const uint64_t first = interval == 0 ? offset_from(vertex, gap) : end + 1 + gap;
        if (length > merge_room(&merge)) return TOO_MANY;
        if (first >= format->vertices || length > format->vertices - first) return OUT_OF_RANGE;
        if (!merge_reach(&merge, first, length)) return REPEATED;
        end = first + length;
        for (uint64_t member = first; member < end; member++) *merge.out++ = (Vertex)member;
    }
    *size = degree - merge_room(&merge);
    if (*size < degree) memmove(merge.out, merge.old, (size_t)(merge.end - merge.old) * sizeof *list);
    return NULL;
}

/* The residuals fill all the room, so the last old entries are already in place. */
static const char *merge_residuals(BitReader *reader, const BvFormat *format, Vertex vertex, Merge merge) {
    const Code code = format->codes[FIELD_RESIDUALS];
    const Vertex vertices = format->vertices;
    for (uint64_t next = offset_from(vertex, read_code(reader, code));; next += 1 + read_code(reader, code)) {
        if (next >= vertices) return OUT_OF_RANGE;
        if (!merge_reach(&merge, next, 1)) return REPEATED;
        *merge.out++ = (Vertex)next;
        if (merge_room(&merge) == 0) return NULL;
    }
}

const char *bv_read_list(BitReader *reader, const BvFormat *format, Vertex vertex,
                         const Successors *reference, Vertex *list, size_t degree) {
    size_t size = 0;
    const char *defect = reference ? copy_blocks(reader, format, *reference, list, degree, &size) : NULL;
    if (!defect && size < degree && format->min_interval > 0)
        defect = merge_intervals(reader, format, vertex, list, degree, &size);
    if (!defect && size < degree)
        defect = merge_residuals(reader, format, vertex, merge_start(list, size, degree));
    return defect;
}
