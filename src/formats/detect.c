/* Tells the text formats apart by their first lines. File names play no part, because suffixes lie. */
#include "formats/formats.h"

#include <inttypes.h>
#include <strings.h>

/* Keeps an endless pipe of comments from filling the disk. */
static const uint64_t LONGEST_PREAMBLE = 64 * MIB;

/* Formats that would otherwise pass for edge lists of odd names. A '$' is the end of the line, and a ' ' is
 * any number of blanks. */
static const struct {
    const char *start, *name;
} FOREIGN[] = {
    {"<?xml", "XML"},        {"<graphml", "GraphML"}, {"<gexf", "GEXF"},
    {"<!doctype", "HTML"},   {"<html", "HTML"},       {"{ \"", "JSON"},
    {"{ $", "JSON"},         {"[ [", "JSON"},         {"[ {", "JSON"},
    {"[ $", "JSON"},         {"graph [", "GML"},      {"creator \"", "GML"},
    {"*vertices", "Pajek"},  {"*network", "Pajek"},   {"version https://git-lfs", "a Git LFS pointer"},
    {">>graph6<<", "graph6"}};

static bool starts_like(const char *at, const char *pattern) {
    for (; *pattern; pattern++) {
        if (*pattern == ' ')
            at = skip_blanks(at);
        else if (*pattern == '$' ? *at != '\n' : strncasecmp(at++, pattern, 1) != 0)
            return false;
    }
    return true;
}

static const char *foreign_format(const char *at) {
    for (size_t i = 0; i < COUNT_OF(FOREIGN); i++)
        if (starts_like(at, FOREIGN[i].start)) return FOREIGN[i].name;
    const Span first = scan_word(&at);
    const bool has_keyword = span_is(first, "graph") || span_is(first, "digraph") || span_is(first, "strict");
    return has_keyword && at[strcspn(at, "{\n")] == '{' ? "DOT" : NULL;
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
    const char *foreign; /* what the first line suggests */
    uint64_t foreign_line;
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
        if (!preamble->titles++) {
            preamble->foreign = foreign_format(at);
            preamble->foreign_line = text->line;
        }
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
    const bool is_metis = fits_both ? survey.is_consistent : survey.metis_misfits < survey.table_misfits;
    *format = is_metis ? FORMAT_METIS : FORMAT_EDGES;
    if (!is_metis || survey.metis_misfits) {
        TRY(return_to_line(text, line, &at));
        if (matrix_follows(text, at)) *format = FORMAT_MATRIX_MARKET;
    }
    Monitor *monitor = reading->context->monitor;
    if (*format == FORMAT_METIS && fits_both)
        monitor_notice(monitor, "%s: read as METIS, because it is consistent as such; --from edges overrides",
                       text_name(text));
    if (*format == FORMAT_EDGES && survey.has_header && !survey.has_lone_word && !preamble->titles &&
        (fits_both || !preamble->has_remarks))
        monitor_notice(monitor, "%s: read as an edge list, because it is not consistent METIS",
                       text_name(text));
    return text->status;
}

/* A lone number above words is a title, such as a year. */
static bool lists_follow(Text *text) {
    const char *at;
    while ((at = text_line(text)) && is_comment_mark(*skip_gaps(at))) continue;
    return !at || *skip_gaps(at) == '\n' || count_numbers(skip_gaps(at));
}

Status detect_text_format(Reading *reading, Format *format) {
    Text *text = &reading->text;
    Preamble preamble = {0};
    const char *numbers = NULL;
    *format = FORMAT_UNKNOWN;
    TRY(read_preamble(text, &preamble, &numbers, format));
    if (*format != FORMAT_UNKNOWN) return STATUS_OK;
    if (preamble.foreign)
        return TEXT_FAIL_AT(
            text, preamble.foreign_line,
            "this looks like %s, which is not read; save the graph as an edge list, or if it is "
            "one, pass --from edges",
            preamble.foreign);
    const size_t count = numbers ? count_numbers(numbers) : 0;
    *format = FORMAT_EDGES;
    if (preamble.has_banner) {
        /* Some files keep their banner but lose their size line, which leaves an edge list. */
        if (count != 2) *format = FORMAT_MATRIX_MARKET;
    } else if (preamble.titles > 1 && preamble.dimacs_edges == preamble.titles) {
        *format = FORMAT_DIMACS;
    } else if (count == 1) {
        text->longest_line = LONGEST_PREAMBLE;
        if (lists_follow(text)) *format = FORMAT_GRAPH_TXT;
    } else if (count) {
        return choose_metis_or_edges(reading, &preamble, numbers, format);
    }
    return text->status;
}
