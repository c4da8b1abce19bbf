/* A file that starts with one number may be a .graph-txt, LAD, or a table of edges or a matrix under a count.
 */
#include "formats/formats.h"
#include "formats/lists.h"

typedef struct {
    uint64_t count, lines, rows, last_row_line;
    uint64_t greatest_id, imbalance;
    uint64_t second_count; /* a number alone in the first row, which may count the edges; or 0 */
    bool has_words, has_only_pairs, is_square, has_loop, has_descent;
} CountedRows;

static void tally_row(CountedRows *tally, const char *at) {
    const Vertex v = (Vertex)(tally->lines - 1);
    uint64_t width = 0;
    for (uint64_t id = 0, last = 0; *at != '\n' && !is_comment_mark(*at); width++, last = id) {
        if (!scan_number(&at, &id)) {
            scan_word(&at);
            tally->has_words |= !tally->rows;
            id = UINT64_MAX;
        }
        tally->greatest_id = MAX(tally->greatest_id, id);
        tally->imbalance += arc_imbalance(v, &(Vertex){(Vertex)id}, 1);
        tally->has_loop |= id == v;
        tally->has_descent |= width && id <= last;
    }
    if (!tally->rows++ && width == 1) tally->second_count = tally->greatest_id;
    tally->last_row_line = tally->lines;
    tally->has_only_pairs &= width == 2 || (tally->rows == 1 && tally->second_count);
    tally->is_square &= width == tally->count;
}

static CountedRows tally_rows(Text *text, const char *at) {
    CountedRows tally = {.has_only_pairs = true, .is_square = true};
    if (!scan_number(&at, &tally.count)) tally.count = UINT64_MAX;
    allow_long_lists(text, &(ListLayout){.declared.vertices = tally.count});
    while ((tally.has_only_pairs || tally.is_square) && !tally.has_words &&
           tally.last_row_line <= tally.count && (at = text_line(text))) {
        at = skip_gaps(at);
        if (is_comment_mark(*at)) continue;
        tally.lines++;
        if (*at != '\n') tally_row(&tally, at);
    }
    const bool has_ended = tally.last_row_line <= tally.count;
    if (tally.second_count && has_ended) tally.has_only_pairs &= tally.rows - 1 == tally.second_count;
    if (tally.second_count) tally.has_only_pairs &= tally.rows - 1 <= tally.second_count;
    return tally;
}

static Status refuse_both(const Text *text, uint64_t line, const char *other) {
    return TEXT_FAIL_AT(
        text, line, "the lines below this count may be each vertex's neighbours (--from graph-txt), or %s",
        other);
}

static Status choose_for_pairs(const Text *text, uint64_t line, const CountedRows *tally, Format *format) {
    const bool has_line_each = tally->last_row_line <= tally->count && tally->lines >= tally->count;
    const bool has_empty_list = tally->rows < tally->last_row_line || tally->rows + 1 < tally->count;
    *format = FORMAT_EDGES;
    if (!has_line_each || tally->greatest_id >= tally->count) return STATUS_OK;
    *format = FORMAT_GRAPH_TXT;
    if (has_empty_list || (!tally->imbalance && !tally->has_loop)) return STATUS_OK;
    return refuse_both(text, line, "an edge each (--from edges)");
}

Status choose_under_lone_count(Text *text, const char *at, Format *format) {
    const uint64_t line = text->line;
    const bool is_named_lad = source_has_extension(text->source, ".lad");
    const CountedRows tally = tally_rows(text, at);
    TRY(text->status);
    /* A lone number above words is a title, such as a year. */
    *format = tally.has_words ? FORMAT_EDGES : is_named_lad ? FORMAT_LAD : FORMAT_GRAPH_TXT;
    if (tally.has_words || !tally.rows || is_named_lad) return STATUS_OK;
    TRY(text_rewind(text));
    const LadSurvey lad = survey_lad(text);
    TRY(text->status);
    const bool is_named_graph_txt = source_has_extension(text->source, ".graph-txt");
    const bool is_matrix =
        tally.is_square && tally.count > 2 && tally.rows == tally.count && tally.has_descent;
    const bool is_matching = !lad.layout && !lad.misfits && tally.rows == tally.count && lad.proofs;
    if (is_named_graph_txt && (lad.misfits || !lad.proofs)) return STATUS_OK;
    if (tally.has_only_pairs && !is_matching) return choose_for_pairs(text, line, &tally, format);
    if (is_matrix && (lad.misfits || tally.greatest_id <= 1))
        *format = FORMAT_EDGES;
    else if (lad.proofs > 2 * lad.misfits)
        *format = FORMAT_LAD;
    else if (!lad.misfits && !lad.layout)
        return refuse_both(text, line, "its degree and then its neighbours (--from lad)");
    return STATUS_OK;
}
