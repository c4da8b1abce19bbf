/* LAD: the number of vertices, then a line for each with its degree and its neighbours, numbered from 0. The
 * labelled forms put a label before the degree, and may put one after each neighbour. */
#include "formats/formats.h"
#include "formats/lists.h"

#include <inttypes.h>

enum { LAD_PLAIN, LAD_VERTEX_LABELS, LAD_ALL_LABELS, LAD_LAYOUTS };

/* The line's words, or 0 if some are not numbers. */
static uint64_t count_words(const char *at, uint64_t first[2], bool *ascends) {
    uint64_t count = 0;
    *ascends = true;
    for (uint64_t number, last = 0; *at != '\n'; count++, last = number) {
        if (!scan_number(&at, &number)) return 0;
        if (count < 2) first[count] = number;
        *ascends &= !count || number > last;
    }
    return count;
}

LadSurvey survey_lad(Text *text) {
    const Span start = text_first_block(text);
    uint64_t fits[LAD_LAYOUTS] = {0}, proofs[LAD_LAYOUTS] = {0}, lines = 0, blanks = 0;
    bool is_below_header = false;
    for (const char *at = start.at, *end = at + start.size, *next; at < end; at = next) {
        next = strchr(at, '\n') + 1;
        at = skip_gaps(at);
        if (is_comment_mark(*at) || (next > end && !text->is_over)) continue;
        if (!is_below_header || *at == '\n') {
            blanks += is_below_header;
            is_below_header |= is_digit(*at);
            continue;
        }
        lines += 1 + blanks;
        blanks = 0;
        uint64_t first[2] = {0};
        bool ascends;
        const uint64_t words = count_words(at, first, &ascends);
        const bool fit[LAD_LAYOUTS] = {words && words - 1 == first[0], words >= 2 && words - 2 == first[1],
                                       words >= 2 && words % 2 == 0 && words / 2 - 1 == first[1]};
        for (size_t i = 0; i < LAD_LAYOUTS; i++) {
            fits[i] += fit[i];
            proofs[i] += fit[i] && !ascends;
        }
    }
    unsigned best = LAD_PLAIN;
    for (unsigned i = 1; i < LAD_LAYOUTS; i++)
        if (fits[i] > fits[best]) best = i;
    return (LadSurvey){.layout = best, .misfits = lines - fits[best], .proofs = proofs[best]};
}

static Status read_list(Reading *reading, unsigned layout, uint64_t vertices, Vertex v, const char *at) {
    Text *text = &reading->text;
    uint64_t degree, found = 0;
    if (layout != LAD_PLAIN) scan_word(&at);
    if (!scan_number(&at, &degree)) return text_expected(text, at, "a number of neighbours");
    for (Vertex u; has_word(text, &at); found++) {
        TRY(scan_vertex(text, &at, 0, vertices, &u));
        TRY(builder_add(&reading->builder, v, u));
        if (layout == LAD_ALL_LABELS && has_word(text, &at)) scan_word(&at);
    }
    text->at = at;
    TRY(text->status);
    return found == degree ? STATUS_OK : count_mismatch(text, text->line, "neighbours", degree, found);
}

Status read_lad(Reading *reading) {
    Text *text = &reading->text;
    const unsigned layout = survey_lad(text).layout;
    const char *at;
    TRY(reading_find_header(reading, &at));
    Declared declared = {.line = text->line};
    TRY(scan_vertex_count(text, &at, &declared.vertices));
    if (*at != '\n') return TEXT_FAIL(text, "the header must hold only the number of vertices");
    allow_long_lists(text, &(ListLayout){.declared = declared});
    TRY(reading_start_graph(reading, false));
    uint64_t lines = 0;
    while ((at = text_line(text))) {
        at = skip_gaps(at);
        if (*at == '\n' || is_comment_mark(*at)) continue;
        if (lines < declared.vertices) TRY(read_list(reading, layout, declared.vertices, (Vertex)lines, at));
        lines++;
    }
    TRY(text->status);
    if (lines != declared.vertices)
        return count_mismatch(text, declared.line, "vertices", declared.vertices, lines);
    return reading_finish_graph(reading, (Vertex)lines, 0);
}
