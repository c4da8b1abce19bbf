/* Matrix Market: a banner, "rows columns entries", then "row column [value]" for each entry. Every entry is
 * an edge, whatever its value. */
#include "formats/formats.h"
#include "formats/matrix_sides.h"

#include <inttypes.h>

enum { SURVEY_ENTRIES = 4096 };

bool is_matrix_banner(const char *at) {
    while (is_comment_mark(*at) || is_blank(*at)) at++;
    return span_is(scan_word(&at), "MatrixMarket");
}

bool matrix_follows(Text *text, const char *at) {
    uint64_t rows, columns, declared, entries = 0;
    if (!scan_number(&at, &rows) || !scan_number(&at, &columns) || !scan_number(&at, &declared)) return false;
    if (*at != '\n' || rows != columns) return false;
    bool has_values = false;
    while (entries < SURVEY_ENTRIES && (at = text_line(text))) {
        at = skip_gaps(at);
        if (*at == '\n' || is_comment_mark(*at)) continue;
        uint64_t row, column;
        if (!scan_number(&at, &row) || !scan_number(&at, &column) || row - 1 >= rows || column - 1 >= rows)
            return false;
        has_values |= *at != '\n';
        entries++;
    }
    /* With three columns throughout, the line could be a weighted loop in an edge list. */
    return entries &&
           (!has_values || declared == entries || (entries == SURVEY_ENTRIES && declared > entries));
}

Status check_matrix_banner(const Text *text, const char *at) {
    for (Span word; (word = scan_word(&at)).size;)
        if (span_is(word, "array") || span_is(word, "vector"))
            return TEXT_FAIL(text, "a Matrix Market %.*s; only coordinate matrices are read", SHOWN(word));
    return STATUS_OK;
}

/* Whether the banner says that only one triangle is stored. */
static bool stores_one_triangle(Span start) {
    for (const char *at = start.at; at < start.at + start.size && is_title(skip_gaps(at));
         at = strchr(at, '\n') + 1) {
        if (!is_matrix_banner(at)) continue;
        for (Span word; (word = scan_word(&at)).size;)
            if (span_is(word, "symmetric") || span_is(word, "skew-symmetric") || span_is(word, "hermitian"))
                return true;
    }
    return false;
}

typedef struct {
    MatrixSides sides;
    uint64_t entries, line;
    uint64_t zeros, first_zero_line; /* off the diagonal */
} MatrixHeader;

static Status read_header(Reading *reading, MatrixHeader *header) {
    const Text *text = &reading->text;
    const char *at;
    TRY(reading_find_header(reading, &at));
    header->line = text->line;
    TRY(scan_vertex_count(text, &at, &header->sides.rows));
    TRY(scan_vertex_count(text, &at, &header->sides.columns));
    if (!scan_number(&at, &header->entries)) return text_expected(text, at, "a number of entries");
    char fault[MESSAGE_CAPACITY];
    return matrix_sides_fit(reading, &header->sides, fault) ? STATUS_OK : TEXT_FAIL(text, "%s", fault);
}

/* A complex value has two parts. */
static bool is_zero_value(const char *at) {
    if (*at == '\n') return false;
    while (*at != '\n') {
        while (*at == '0' || *at == '.' || *at == '-' || *at == '+') at++;
        if (is_digit(*at) || (*at != '\n' && !is_gap(*at) && (*at | 0x20) != 'e')) return false;
        scan_word(&at);
    }
    return true;
}

static Status read_entries(Reading *reading, MatrixHeader *header, bool mirrors) {
    Text *text = &reading->text;
    const MatrixSides sides = header->sides;
    uint64_t entries = 0;
    for (const char *at; (at = text_line(text));) {
        at = skip_gaps(at);
        if (*at == '\n' || is_comment_mark(*at)) continue;
        Vertex row, column;
        TRY(scan_vertex(text, &at, 1, sides.rows, &row));
        TRY(scan_vertex(text, &at, 1, sides.columns, &column));
        TRY(builder_add(&reading->builder, row, sides.first_column + column));
        if (mirrors && row != column) TRY(builder_add(&reading->builder, column, sides.first_column + row));
        if (is_zero_value(at) && row != sides.first_column + column && !header->zeros++)
            header->first_zero_line = text->line;
        entries++;
        text->at = at;
    }
    TRY(text->status);
    return entries == header->entries
               ? STATUS_OK
               : count_mismatch(text, header->line, "entries", header->entries, entries);
}

Status read_matrix_market(Reading *reading) {
    Text *text = &reading->text;
    const bool mirrors = reading->settings->bipartite && stores_one_triangle(text_first_block(text));
    MatrixHeader header = {0};
    TRY(read_header(reading, &header));
    if (mirrors && header.sides.rows != header.sides.columns)
        return TEXT_FAIL(text, "the banner calls the matrix symmetric, but it is not square");
    TRY(reading_start_graph(reading, false));
    TRY(read_entries(reading, &header, mirrors));
    if (header.zeros)
        monitor_notice(reading->context->monitor,
                       "%s: line %" PRIu64 ": %" PRIu64
                       " stored entries are zero, and are edges all the same; to "
                       "leave them out, call eliminate_zeros() in SciPy before saving",
                       text_name(text), header.first_zero_line, header.zeros);
    return matrix_finish_graph(reading, &header.sides, 1);
}
