/* The DIMACS family: comments "c", a problem line "p KIND vertices edges", then edges as "e u v" (cliques and
 * colouring), "a u v length" (the 9th challenge) or bare "u v" (PACE), and vertex weights as "n v weight".
 * Geometric graphs have "d dimensions metric", and each vertex's coordinates on a "v" line.
 * The binary form has such a text without edges, then the lower triangle of the adjacency matrix. */
#include "formats/formats.h"

#include <inttypes.h>

static const struct {
    const char *word;
    Format format;
} PROBLEMS[] = {{"edge", FORMAT_DIMACS}, {"edges", FORMAT_DIMACS},  {"col", FORMAT_DIMACS},
                {"clq", FORMAT_DIMACS},  {"clique", FORMAT_DIMACS}, {"sp", FORMAT_DIMACS9},
                {"td", FORMAT_PACE},     {"tw", FORMAT_PACE},       {"vc", FORMAT_PACE},
                {"ds", FORMAT_PACE},     {"cep", FORMAT_PACE},      {"tdp", FORMAT_PACE},
                {"tww", FORMAT_PACE}};

typedef struct {
    Declared declared;
    Format format;
    uint64_t edge_lines;
    bool has_coordinates, has_v_weights;
} DimacsProblem;

Format problem_line_format(const char *at) {
    if (!span_is(scan_word(&at), "p")) return FORMAT_UNKNOWN;
    const Span kind = scan_word(&at);
    for (size_t i = 0; i < COUNT_OF(PROBLEMS); i++)
        if (span_is(kind, PROBLEMS[i].word) && *at != '\n') return PROBLEMS[i].format;
    return FORMAT_UNKNOWN;
}

static char lower_case(char letter) {
    return (char)(letter | 0x20);
}

/* The letter that stands alone at the start of a line, in lower case, or 0. */
static char tag_of(const char *at) {
    return *at >= 'A' && (is_gap(at[1]) || at[1] == '\n') ? lower_case(*at) : 0;
}

static bool is_remark(const char *at) {
    return *at == '\n' || *at == 'c' || *at == 'C' || is_comment_mark(*at);
}

static Status read_problem_line(const Text *text, const char *at, DimacsProblem *problem) {
    problem->format = problem_line_format(at);
    problem->declared.line = text->line;
    scan_word(&at);
    if (problem->format == FORMAT_UNKNOWN)
        return text_expected(text, at, "a graph problem: edge, col, sp, td or tw");
    scan_word(&at);
    TRY(scan_vertex_count(text, &at, &problem->declared.vertices));
    return scan_number(&at, &problem->declared.edges) ? STATUS_OK
                                                      : text_expected(text, at, "a number of edges");
}

static Status find_problem(Reading *reading, DimacsProblem *problem) {
    Text *text = &reading->text;
    unsigned titles = 0;
    for (const char *at; (at = text_line(text));) {
        at = skip_gaps(at);
        if (is_remark(at)) continue;
        const char tag = tag_of(at);
        if (tag == 'p') return read_problem_line(text, at, problem);
        if (!is_title(tag ? skip_gaps(at + 1) : at) || ++titles > MAX_TITLE_LINES)
            return TEXT_FAIL(text, "data before the problem line, 'p edge VERTICES EDGES'");
        reading_note_title(reading);
    }
    TRY(text->status);
    return TEXT_FAIL(text, "the file ends before its problem line, 'p edge VERTICES EDGES'");
}

static Status read_weight_line(Reading *reading, const DimacsProblem *problem, const char *at) {
    const Text *text = &reading->text;
    Vertex v;
    Numeral weight;
    TRY(scan_vertex(text, &at, 1, problem->declared.vertices, &v));
    TRY(weight_parse(text, scan_word(&at), &weight));
    return weights_add(&reading->weights, v, weight, text->line);
}

/* Some files put weights on "v" lines. Without a "d" line, the first of them shows which kind these are. */
static bool is_coordinate_line(DimacsProblem *problem, const char *at) {
    if (problem->has_coordinates || problem->has_v_weights) return !problem->has_v_weights;
    uint64_t id;
    problem->has_v_weights = scan_number(&at, &id) && scan_word(&at).size && !is_number(scan_word(&at));
    problem->has_coordinates = !problem->has_v_weights;
    return problem->has_coordinates;
}

static Status read_other_line(Reading *reading, DimacsProblem *problem, const char *at) {
    const char tag = tag_of(at);
    problem->has_coordinates |= tag == 'd';
    /* "x" records how a generator was run. */
    if (is_remark(at) || tag == 'd' || tag == 'x') return STATUS_OK;
    if (tag == 'v' && is_coordinate_line(problem, skip_gaps(at + 1))) return STATUS_OK;
    if (tag == 'n' || tag == 'v') return read_weight_line(reading, problem, skip_gaps(at + 1));
    if (tag == 'p') return TEXT_FAIL(&reading->text, "a second problem line");
    return text_expected(&reading->text, at, "the start of an edge, a weight or a comment");
}

static Status read_body(Reading *reading, DimacsProblem *problem) {
    Text *text = &reading->text;
    const uint64_t vertices = problem->declared.vertices;
    TRY(reading_start_graph(reading, false));
    for (const char *at; (at = text_line(text));) {
        at = skip_gaps(at);
        const char tag = tag_of(at);
        if (tag == 'e' || tag == 'a') {
            at = skip_gaps(at + 1);
        } else if (is_title(at)) {
            TRY(read_other_line(reading, problem, at));
            continue;
        }
        Vertex u, v;
        TRY(scan_vertex(text, &at, 1, vertices, &u));
        TRY(scan_vertex(text, &at, 1, vertices, &v));
        TRY(builder_add(&reading->builder, u, v));
        problem->edge_lines++;
        text->at = at;
    }
    return text->status;
}

/* The header may count the lines, or the edges that remain once repeats and reverses are merged. In
 * DIMACS it may count each edge at both ends; lines that repeat edges then show a file cut in half. */
static Status finish(Reading *reading, const DimacsProblem *problem) {
    const uint64_t claim = problem->declared.edges;
    TRY(reading_finish_graph(reading, (Vertex)problem->declared.vertices, 1));
    const uint64_t edges = reading_edges(reading);
    const bool counts_arcs = problem->format == FORMAT_DIMACS9;
    if (claim == problem->edge_lines) return STATUS_OK;
    if (!counts_arcs && (claim == edges || claim == edges + reading_loops(reading))) return STATUS_OK;
    if (problem->format == FORMAT_DIMACS && claim == 2 * edges && problem->edge_lines == edges) {
        monitor_notice(reading->context->monitor,
                       "%s: line %" PRIu64 ": the header is taken to count each of the %" PRIu64
                       " edges twice",
                       text_name(&reading->text), problem->declared.line, edges);
        return STATUS_OK;
    }
    return count_mismatch(&reading->text, problem->declared.line, counts_arcs ? "arcs" : "edges", claim,
                          problem->edge_lines);
}

Status read_dimacs(Reading *reading) {
    DimacsProblem problem = {0};
    TRY(find_problem(reading, &problem));
    TRY(read_body(reading, &problem));
    return finish(reading, &problem);
}

/* The length of the first line, which gives the size of the text; 0 if there is no such line. */
static size_t scan_text_size(const Stream *stream, uint64_t *size) {
    enum { LONGEST = 32 };
    char line[LONGEST + 2 * sizeof(uint64_t)] = {0};
    memcpy(line, stream->head, LONGEST);
    const char *end = scan_digits(line, size);
    return end && *end == '\n' ? (size_t)(end - line) + 1 : 0;
}

bool is_dimacs_binary(const Stream *stream) {
    uint64_t size;
    const size_t start = scan_text_size(stream, &size);
    const char tag = tag_of((const char *)stream->head + start);
    return start && size >= strlen("p col 0 0") && (tag == 'c' || tag == 'p');
}

/* Row v has a bit for each vertex up to v, the first in the highest bit. */
static Status read_row(Reading *reading, DimacsProblem *problem, Vertex v) {
    Stream *stream = reading->source.content;
    uint8_t bytes[4096];
    for (size_t done = 0, size = v / 8 + 1, got; done < size; done += got) {
        TRY(stream_read(stream, bytes, MIN(sizeof bytes, size - done), &got));
        if (!got)
            return FAIL(reading->context, STATUS_BAD_INPUT,
                        "%s: truncated at byte %" PRIu64 ", in the row of vertex %" PRIu32 " of %" PRIu64,
                        stream->name, stream_position(stream), v + 1, problem->declared.vertices);
        for (size_t bit = 0; bit < 8 * got && 8 * done + bit <= v; bit++) {
            if (!(bytes[bit / 8] & 0x80 >> bit % 8)) continue;
            TRY(builder_add(&reading->builder, v, (Vertex)(8 * done + bit)));
            problem->edge_lines++;
        }
    }
    return STATUS_OK;
}

Status read_dimacs_binary(Reading *reading) {
    Stream *stream = reading->source.content;
    uint64_t text_size = 0;
    size_t got;
    uint8_t skipped[STREAM_HEAD];
    TRY(stream_read(stream, skipped, scan_text_size(stream, &text_size), &got));
    if (!got)
        return FAIL(reading->context, STATUS_BAD_INPUT, "%s: line 1: not the size of a DIMACS preamble",
                    stream->name);
    TRY(text_open(&reading->source, NULL, text_size, &reading->text));
    reading->text.line = 1;
    DimacsProblem problem = {0};
    TRY(find_problem(reading, &problem));
    TRY(read_body(reading, &problem));
    for (Vertex v = 0; v < problem.declared.vertices; v++) TRY(read_row(reading, &problem, v));
    TRY(stream_read(stream, skipped, 1, &got));
    if (got)
        return FAIL(reading->context, STATUS_BAD_INPUT,
                    "%s: byte %" PRIu64 ": more data after the rows of the %" PRIu64 " vertices declared",
                    stream->name, stream_position(stream) - 1, problem.declared.vertices);
    return finish(reading, &problem);
}
