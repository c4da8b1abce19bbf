/* Tells the text formats apart by their first lines. Extensions lie, so they only break ties. */
#include "formats/foreign.h"
#include "formats/formats.h"

#include <inttypes.h>

/* Keeps an endless pipe of comments from filling the disk. */
static const uint64_t LONGEST_PREAMBLE = 64 * MIB;

static Status refuse_foreign(const Text *text, uint64_t line, const ForeignFormat *foreign) {
    return TEXT_FAIL_AT(text, line,
                        "this looks like %s, which is not read; %s (--from edges reads it as a table)",
                        foreign->name, foreign->advice);
}

/* The name of the first element, past any declarations and comments. */
static const char *xml_root(const char *at) {
    while ((at = strchr(at, '<')) && (at[1] == '?' || at[1] == '!')) {
        const char *end = strncmp(at, "<!--", 4) == 0 ? strstr(at, "-->") : at + 1;
        at = end ? end : "";
    }
    return at ? at : "";
}

static bool is_graphml(const char *at) {
    const char *root = *at == '<' ? xml_root(at) : "";
    const size_t prefix = strcspn(root, ": \t\n>");
    return starts_like(root, "<graphml") || (root[prefix] == ':' && starts_like(root + prefix, ":graphml"));
}

static Format format_of_keyword(const char *at) {
    if (is_graphml(at)) return FORMAT_GRAPHML;
    if (starts_like(at, "graph [") || starts_like(at, "creator \"")) return FORMAT_GML;
    if (is_pajek_heading(at)) return FORMAT_PAJEK;
    if (is_ligra_heading(at)) return FORMAT_LIGRA;
    return has_graph6_header(at) ? FORMAT_GRAPH6 : FORMAT_UNKNOWN;
}

/* Looks in the first block for the formats whose lines may be too long to be read as lines. */
static Status detect_by_keyword(Text *text, Span start, Format *format) {
    const char *end = start.at + start.size;
    uint64_t line = 1;
    unsigned titles = 0;
    for (const char *at = start.at; at < end && titles <= MAX_TITLE_LINES;
         at = strchr(at, '\n') + 1, line++) {
        at = skip_blanks(at);
        const char *comment_end = starts_like(at, "/*") ? strstr(at, "*/") : NULL;
        for (; comment_end && at < comment_end + 2; at++) line += *at == '\n';
        at = skip_blanks(at);
        if (*at == '\n' || is_comment_mark(*at) || starts_like(at, "//")) continue;
        if (!is_title(at)) break;
        *format = format_of_keyword(at);
        if (*format != FORMAT_UNKNOWN) return STATUS_OK;
        const ForeignFormat *foreign = starts_like(at, "<?xml") ? foreign_text_format(xml_root(at)) : NULL;
        if (!foreign) foreign = foreign_text_format(at);
        if (foreign && (!titles || foreign->may_follow_title)) return refuse_foreign(text, line, foreign);
        titles++;
    }
    return STATUS_OK;
}

/* How many words the line has if they are all numbers, else 0. A comment may follow them. */
static size_t count_numbers(const char *at) {
    size_t count = 0;
    for (; *at != '\n' && !is_comment_mark(*at); count++) {
        const Span word = scan_word(&at);
        if (strspn(word.at, "0123456789") < word.size) return 0;
    }
    return count;
}

static bool is_dimacs_edge(const char *at) {
    return span_is(scan_word(&at), "e") && count_numbers(at) == 2;
}

/* Such as "p cnf 3 1", which the DIMACS reader refuses by name. */
static bool is_other_problem(const char *at) {
    return span_is(scan_word(&at), "p") && is_title(at) && scan_word(&at).size > 1 && count_numbers(at) >= 2;
}

static bool is_dimacs_comment(const char *at) {
    return span_is(scan_word(&at), "c");
}

typedef struct {
    unsigned titles, dimacs_edges;
    bool has_banner, has_remarks;
} Preamble;

/* Reads up to a line that settles the format or starts with a number. `numbers` points to it if it holds
 * nothing else. */
static Status read_preamble(Text *text, Preamble *preamble, const char **numbers, Format *format) {
    for (const char *at; preamble->titles <= MAX_TITLE_LINES && (at = text_line(text));) {
        if (text->dropped > LONGEST_PREAMBLE)
            return TEXT_FAIL(text, "no graph within the limit of %" PRIu64 " bytes of comments",
                             LONGEST_PREAMBLE);
        at = skip_gaps(at);
        if (is_matrix_banner(at)) TRY(check_matrix_banner(text, at));
        preamble->has_banner |= is_matrix_banner(at);
        preamble->has_remarks |= is_comment_mark(*at) || is_dimacs_comment(at);
        if (*at == '\n' || is_comment_mark(*at) || is_dimacs_comment(at)) continue;
        *format = problem_line_format(at);
        if (count_numbers(at)) *numbers = at;
        if (*format == FORMAT_UNKNOWN && !preamble->titles && is_other_problem(at)) *format = FORMAT_DIMACS;
        if (*format != FORMAT_UNKNOWN || !is_title(at)) break;
        preamble->titles++;
        preamble->dimacs_edges += is_dimacs_edge(at);
    }
    return text->status;
}

static Status return_to_line(Text *text, uint64_t line, const char **at) {
    TRY(text->status);
    TRY(text_rewind(text));
    while (text->line < line && (*at = text_line(text))) *at = skip_gaps(*at);
    TRY(text->status);
    return text->line < line ? TEXT_FAIL(text, "the file changed while being read") : STATUS_OK;
}

/* A file whose lines all have one width is METIS only if it is consistent. Any other goes to the format that
 * fewer of its lines contradict, so that damaged METIS is refused and not read as edges. */
static Status choose_metis_or_edges(Reading *reading, const Preamble *preamble, const char *at,
                                    Format *format) {
    Text *text = &reading->text;
    const uint64_t line = text->line;
    const MetisSurvey survey = survey_metis(text, at);
    TRY(text->status);
    const bool fits_both = survey.has_header && !survey.metis_misfits && !survey.table_misfits;
    const bool is_metis = fits_both ? survey.is_consistent
                                    : !survey.is_counted_table && survey.metis_misfits < survey.table_misfits;
    *format = is_metis ? FORMAT_METIS : FORMAT_EDGES;
    if (!is_metis || survey.metis_misfits) {
        TRY(return_to_line(text, line, &at));
        if (matrix_follows(text, at)) *format = FORMAT_MATRIX_MARKET;
    }
    Monitor *monitor = reading->context->monitor;
    if (*format == FORMAT_METIS && fits_both)
        monitor_notice(monitor, "%s: read as METIS, because it is consistent as such; --from edges overrides",
                       text_name(text));
    if (*format == FORMAT_EDGES && survey.has_line_each && !survey.has_lone_word && !preamble->titles &&
        (fits_both || !preamble->has_remarks))
        monitor_notice(monitor, "%s: read as an edge list, because it is not consistent METIS",
                       text_name(text));
    return text->status;
}

static Status detect_by_lines(Reading *reading, Format *format) {
    Text *text = &reading->text;
    Preamble preamble = {0};
    const char *numbers = NULL;
    TRY(read_preamble(text, &preamble, &numbers, format));
    if (*format != FORMAT_UNKNOWN) return STATUS_OK;
    const size_t count = numbers ? count_numbers(numbers) : 0;
    *format = FORMAT_EDGES;
    if (preamble.has_banner) {
        /* Some files keep their banner but lose their size line, which leaves an edge list. */
        if (count != 2) *format = FORMAT_MATRIX_MARKET;
    } else if (preamble.titles > 1 && preamble.dimacs_edges == preamble.titles) {
        *format = FORMAT_DIMACS;
    } else if (count == 1) {
        return choose_under_lone_count(text, numbers, format);
    } else if (count) {
        return choose_metis_or_edges(reading, &preamble, numbers, format);
    }
    return text->status;
}

Status detect_text_format(Reading *reading, Format *format) {
    Text *text = &reading->text;
    const Span start = text_first_block(text);
    TRY(text->status);
    *format = graph6_format(text, start);
    if (*format == FORMAT_UNKNOWN) TRY(detect_by_keyword(text, start, format));
    if (*format == FORMAT_UNKNOWN && is_sif(text, start)) *format = FORMAT_SIF;
    /* No header is as long as a block. */
    if (*format == FORMAT_UNKNOWN && !memchr(start.at, '\n', start.size) && !is_comment_mark(*start.at))
        *format = FORMAT_EDGES;
    return *format == FORMAT_UNKNOWN ? detect_by_lines(reading, format) : STATUS_OK;
}
