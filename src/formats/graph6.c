/* nauty's graph6, digraph6 (after '&') and sparse6 (after ':'): one line with six bits in each character. The
 * number of vertices comes first; then the upper triangle by columns, the matrix by rows, or the edges. */
#include "formats/formats.h"
#include "input/characters.h"

#include <inttypes.h>

enum { SIX_BITS_BASE = 63, SIX_BITS_TOP = 126 };

typedef struct {
    Characters characters;
    uint64_t bits;
    unsigned count;
} SixBits;

static bool holds_six_bits(int c) {
    return c >= SIX_BITS_BASE && c <= SIX_BITS_TOP;
}

/* False if the line has too few bits left. `count` is at most 36. */
static inline bool take_bits(SixBits *in, unsigned count, uint64_t *value) {
    for (; in->count < count; in->count += 6) {
        if (!holds_six_bits(characters_peek(&in->characters))) return false;
        in->bits = in->bits << 6 | (uint64_t)(characters_take(&in->characters) - SIX_BITS_BASE);
    }
    in->count -= count;
    *value = in->bits >> in->count & (((uint64_t)1 << count) - 1);
    return true;
}

/* The number takes 6, 18 or 36 bits, after none, one or two of the highest character. */
static bool take_vertex_count(SixBits *in, uint64_t *vertices) {
    unsigned escapes = 0;
    for (; escapes < 2 && characters_peek(&in->characters) == SIX_BITS_TOP; escapes++)
        characters_take(&in->characters);
    return take_bits(in, escapes ? 18 * escapes : 6, vertices);
}

static size_t header_length(const char *at) {
    static const char *const HEADERS[] = {">>graph6<<", ">>sparse6<<", ">>digraph6<<"};
    for (size_t i = 0; i < COUNT_OF(HEADERS); i++)
        if (strncmp(at, HEADERS[i], strlen(HEADERS[i])) == 0) return strlen(HEADERS[i]);
    return 0;
}

bool has_graph6_header(const char *at) {
    return header_length(at) > 0;
}

static uint64_t matrix_bits(uint64_t vertices, bool is_directed) {
    return is_directed ? vertices * vertices : vertices * (vertices - 1) / 2;
}

/* A word such as "Edge" is a graph of the right length by chance, so one line that fits proves little. */
static bool line_fits(Text *text, const char *at, bool is_named_so, bool is_first) {
    enum { LONGER_THAN_A_ROW = 64 };
    const char mark = *at == ':' || *at == '&' ? *at++ : 0;
    size_t size = 0;
    while (holds_six_bits((uint8_t)at[size])) size++;
    if (!size || *skip_blanks(at + size) != '\n') return false;
    const bool is_alone = is_first && !at[size + strspn(at + size, " \t\n")];
    if (is_named_so || mark == ':' || (is_alone && size >= LONGER_THAN_A_ROW)) return true;
    SixBits in = {.characters = {text, {at, size + 1}}};
    uint64_t vertices;
    return take_vertex_count(&in, &vertices) && vertices <= MAX_VERTICES &&
           in.characters.block.size - 1 == (matrix_bits(vertices, mark == '&') + 5) / 6;
}

Format graph6_format(Text *text, Span start) {
    const char *first = start.at + strspn(start.at, " \t\n"), *end = start.at + start.size;
    if (first >= end) return FORMAT_UNKNOWN;
    const size_t header = header_length(first);
    const bool is_named_so = source_has_extension(text->source, ".g6") ||
                             source_has_extension(text->source, ".s6") ||
                             source_has_extension(text->source, ".d6");
    for (const char *at = first; !header && at < end; at = skip_blanks(strchr(at, '\n') + 1)) {
        const bool may_be_cut = !text->is_over && strchr(at, '\n') == end && at > first;
        if (*at != '\n' && !may_be_cut && !line_fits(text, at, is_named_so, at == first))
            return FORMAT_UNKNOWN;
    }
    return first[header] == ':' || strncmp(first, ">>s", 3) == 0 ? FORMAT_SPARSE6 : FORMAT_GRAPH6;
}

static Status line_fault(SixBits *in, const char *at_end) {
    Text *text = in->characters.text;
    const int c = characters_peek(&in->characters);
    TRY(text->status);
    if (c == END_OF_TEXT || c == '\n') return TEXT_FAIL(text, "truncated: %s", at_end);
    return TEXT_FAIL(text, "the byte %d is not one of the characters from '?' to '~'", c);
}

static Status read_matrix(Builder *builder, SixBits *in, uint64_t vertices, bool is_directed) {
    for (uint64_t v = 0; v < vertices; v++) {
        const uint64_t row_size = is_directed ? vertices : v;
        for (uint64_t u = 0, bits; u < row_size;) {
            const unsigned count = (unsigned)MIN(row_size - u, 36);
            if (!take_bits(in, count, &bits)) return line_fault(in, "the line is too short for its vertices");
            u += count;
            for (; bits; bits &= bits - 1)
                TRY(builder_add(builder, (Vertex)v, (Vertex)(u - 1 - (unsigned)__builtin_ctzll(bits))));
        }
    }
    return STATUS_OK;
}

/* Each step may move on to the next vertex, and then names a later vertex to move to, or a neighbour. The
 * padding at the end is a step that is incomplete or leads past the last vertex. */
static Status read_steps(Builder *builder, SixBits *in, uint64_t vertices) {
    const unsigned width = vertices > 1 ? 64 - (unsigned)__builtin_clzll(vertices - 1) : 0;
    for (uint64_t v = 0, step; take_bits(in, 1 + width, &step);) {
        const uint64_t u = step & (((uint64_t)1 << width) - 1);
        v += step >> width;
        if (u >= vertices || v >= vertices) break;
        if (u > v)
            v = u;
        else
            TRY(builder_add(builder, (Vertex)u, (Vertex)v));
    }
    return STATUS_OK;
}

static void skip_white_space(Characters *characters) {
    while (is_white_space(characters_peek(characters))) characters_take(characters);
}

static Status check_end(SixBits *in, uint64_t vertices) {
    Text *text = in->characters.text;
    const uint64_t line = text->line;
    skip_white_space(&in->characters);
    const int c = characters_peek(&in->characters);
    if (c == END_OF_TEXT) return text->status;
    if (text->line > line)
        return TEXT_FAIL(text,
                         "a second graph; a file may hold only one, so pick a line, as with `sed -n 2p`");
    if (!holds_six_bits(c)) return line_fault(in, "");
    return TEXT_FAIL(text, "the line is too long for its %" PRIu64 " vertices", vertices);
}

Status read_graph6(Reading *reading) {
    Text *text = &reading->text;
    SixBits in = {.characters = characters_start(text)};
    Characters *characters = &in.characters;
    skip_white_space(characters);
    if (characters->block.size)
        for (size_t left = header_length(characters->block.at); left; left--) characters_take(characters);
    skip_white_space(characters);
    const int mark = characters_peek(characters);
    if (mark == ':' || mark == '&') characters_take(characters);
    uint64_t vertices;
    if (!take_vertex_count(&in, &vertices)) return line_fault(&in, "the number of vertices is missing");
    if (vertices > MAX_VERTICES)
        return TEXT_FAIL(text, "%" PRIu64 " vertices are more than the limit of %" PRIu32, vertices,
                         MAX_VERTICES);
    TRY(reading_start_graph(reading, false));
    TRY(mark == ':' ? read_steps(&reading->builder, &in, vertices)
                    : read_matrix(&reading->builder, &in, vertices, mark == '&'));
    /* Padding is all ones, but for at most its first bit. */
    const uint64_t rest = ((uint64_t)1 << in.count) - 1;
    if (mark == ':' && !holds_six_bits(characters_peek(characters)) &&
        (in.count >= 6 || (~in.bits & rest >> 1)))
        return line_fault(&in, "the line ends inside an edge");
    TRY(check_end(&in, vertices));
    return reading_finish_graph(reading, (Vertex)vertices, 0);
}
