/* METIS: "vertices edges [fmt [ncon]]", then each vertex's size, weights and neighbours, as fmt has them. */
#include "formats/formats.h"
#include "formats/lists.h"

#include <inttypes.h>

enum { MAX_NCON = 1024, SURVEY_WORDS = 16384 };

/* Reads what follows the number of vertices. Returns NULL, or what should have stood at *at. */
static const char *scan_layout(const char **at, ListLayout *layout) {
    layout->first_id = 1;
    if (!scan_number(at, &layout->declared.edges)) return "a number of edges";
    uint64_t fmt = 0, ncon = 0;
    const char *next = *at;
    if (is_digit(*next) && (!scan_number(&next, &fmt) || fmt > 111 || fmt % 100 > 11 || fmt % 10 > 1))
        return "a fmt of up to three digits, each 0 or 1";
    *at = next;
    const bool has_weights = fmt % 100 >= 10;
    if (is_digit(*next) && (!scan_number(&next, &ncon) || ncon > (has_weights ? MAX_NCON : 1)))
        return has_weights ? "an ncon of at most 1024" : "an ncon for a fmt without vertex weights";
    *at = next;
    layout->has_sizes = fmt >= 100;
    layout->weights = has_weights ? MAX(ncon, 1) : 0;
    layout->has_edge_weights = fmt % 10;
    return *next == '\n' || is_comment_mark(*next) ? NULL : "part of a METIS header";
}

/* Writers count an edge list's repeats and loops in different ways, so any honest count passes. */
static Status check_edges(const Reading *reading, const Declared *declared, uint64_t entries) {
    const uint64_t edges = reading_edges(reading), loops = reading_loops(reading), claim = declared->edges;
    const bool counts_entries = claim <= entries && (2 * claim == entries || 2 * claim == entries + loops);
    if (counts_entries || claim == edges || claim == edges + loops) return STATUS_OK;
    return count_mismatch(&reading->text, declared->line, "edges", claim, edges);
}

Status read_metis(Reading *reading) {
    Text *text = &reading->text;
    const char *at;
    TRY(reading_find_header(reading, &at));
    ListLayout layout = {.declared.line = text->line};
    TRY(scan_vertex_count(text, &at, &layout.declared.vertices));
    const char *wanted = scan_layout(&at, &layout);
    if (wanted) return text_expected(text, at, wanted);
    uint64_t entries;
    TRY(read_lists(reading, &layout, reading->source.is_seekable && !reading->is_second_try, &entries));
    TRY(check_edges(reading, &layout.declared, entries));
    if (!reading->builder.was_symmetric)
        monitor_notice(reading->context->monitor,
                       "%s: some reverse arcs are missing, so the graph is symmetrised: it has %" PRIu64
                       " edges",
                       text_name(text), reading_edges(reading));
    return STATUS_OK;
}

typedef struct {
    ListLayout layout;
    uint64_t body_width; /* of every line so far, or 0 if they differ */
    uint64_t lines, rows, words, entries, imbalance;
    bool has_loop;
} MetisTally;

/* Counts the words of the next vertex's line, and tells whether METIS allows them. */
static bool tally_line(Text *text, const char *at, MetisTally *tally, uint64_t *width) {
    const ListLayout *layout = &tally->layout;
    const uint64_t lead = layout->has_sizes + layout->weights, step = 1U + layout->has_edge_weights;
    const Vertex v = (Vertex)tally->lines++;
    bool fits = true;
    for (*width = 0; *at != '\n' && *width < SURVEY_WORDS; ++*width) {
        uint64_t id = 0;
        if (!scan_number(&at, &id)) {
            fits &= parse_number(scan_word(&at), &id) != NUMBER_NOT;
            id = 0;
        }
        if (*width < lead || (*width - lead) % step) continue;
        const Vertex neighbour = (Vertex)(id - 1);
        fits &= id - 1 < layout->declared.vertices;
        tally->has_loop |= neighbour == v;
        tally->imbalance += arc_imbalance(v, &neighbour, 1);
        tally->entries++;
    }
    tally->words += *width;
    if (tally->lines > layout->declared.vertices) return *width == 0;
    const bool is_whole = *at == '\n' && !text->is_cut;
    return fits && (!is_whole || (*width >= lead && (*width - lead) % step == 0));
}

static uint64_t count_words(const char *at) {
    uint64_t count = 0;
    while (scan_word(&at).size) count++;
    return count;
}

/* Lines of one width that cannot add up to the header's edges may be a table under its counts. */
static bool may_be_counted_table(const MetisTally *tally, uint64_t header_width) {
    const Declared *declared = &tally->layout.declared;
    return header_width == 2 && tally->body_width > 2 && tally->rows <= declared->edges &&
           declared->vertices * tally->body_width != 2 * declared->edges;
}

MetisSurvey survey_metis(Text *text, const char *at) {
    MetisSurvey survey = {0};
    MetisTally tally = {0};
    const Declared *declared = &tally.layout.declared;
    const uint64_t table_width = count_words(at);
    survey.has_header = scan_number(&at, &tally.layout.declared.vertices) && !scan_layout(&at, &tally.layout);
    if (!survey.has_header) return survey;
    allow_long_lists(text, &tally.layout);
    while ((at = text_line(text))) {
        at = skip_gaps(at);
        if (is_comment_mark(*at)) continue;
        uint64_t width;
        survey.metis_misfits += !tally_line(text, at, &tally, &width);
        survey.table_misfits += width && width != table_width;
        survey.has_lone_word |= width == 1;
        if (width) tally.body_width = !tally.rows++ || width == tally.body_width ? width : 0;
        const bool may_be_table = may_be_counted_table(&tally, table_width);
        survey.is_counted_table =
            may_be_table && (tally.rows == declared->edges || tally.rows > declared->vertices);
        const bool is_clear =
            may_be_table ? survey.is_counted_table : survey.metis_misfits || survey.table_misfits;
        if (tally.words >= SURVEY_WORDS && is_clear) return survey;
    }
    const bool has_all_lines = tally.lines + (tally.lines > 0) >= declared->vertices;
    survey.has_line_each = has_all_lines && tally.rows <= declared->vertices + 1;
    survey.is_consistent = has_all_lines && tally.entries % 2 == 0 && tally.entries / 2 == declared->edges &&
                           !tally.imbalance && !tally.has_loop;
    return survey;
}
