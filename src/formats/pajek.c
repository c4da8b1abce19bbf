/* Pajek: "*Vertices n", a line of number and label for any of them, then sections of edges as pairs, as lists
 * or as a matrix. A project file goes on with partitions and vectors, which are passed over. */
#include "formats/formats.h"
#include "formats/lists.h"
#include "formats/nodes.h"
#include "input/row.h"

#include <inttypes.h>

typedef enum {
    PAJEK_TITLE,
    PAJEK_VERTICES,
    PAJEK_PAIRS,
    PAJEK_LISTS,
    PAJEK_MATRIX,
    PAJEK_OTHER,
    PAJEK_UNKNOWN
} PajekSection;

typedef struct {
    Reading *reading;
    Text *text;
    NodeList list;
    PajekSection section;
    uint64_t vertices, first_mode; /* the latter is the size of a two-mode network's first side, or 0 */
    uint64_t vertices_line, matrix_line, cells;
    bool has_graph, is_out_of_order;
} PajekReader;

static PajekSection section_called(Span word) {
    static const struct {
        const char *word;
        PajekSection section;
    } SECTIONS[] = {
        {"*network", PAJEK_TITLE},     {"*vertices", PAJEK_VERTICES}, {"*arcs", PAJEK_PAIRS},
        {"*edges", PAJEK_PAIRS},       {"*arcslist", PAJEK_LISTS},    {"*edgeslist", PAJEK_LISTS},
        {"*matrix", PAJEK_MATRIX},     {"*partition", PAJEK_OTHER},   {"*vector", PAJEK_OTHER},
        {"*permutation", PAJEK_OTHER}, {"*cluster", PAJEK_OTHER},     {"*hierarchy", PAJEK_OTHER}};
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++)
        if (span_is(word, SECTIONS[i].word)) return SECTIONS[i].section;
    return PAJEK_UNKNOWN;
}

bool is_pajek_heading(const char *at) {
    const PajekSection section = section_called(scan_word(&at));
    return section == PAJEK_TITLE || (section == PAJEK_VERTICES && is_digit(*at));
}

static Status read_vertex(PajekReader *reader, const char *at) {
    const char *after_id = at;
    const Span id = scan_word(&after_id);
    Vertex v;
    TRY(scan_vertex(reader->text, &at, 1, reader->vertices, &v));
    Span word;
    if (*at == '"') {
        /* A quote inside a label is not always escaped, so only one before a gap ends it. */
        const char *end = at + 1;
        while (*end != '\n' && !(*end == '"' && (is_gap(end[1]) || end[1] == '\n'))) end++;
        if (*end != '"') return TEXT_FAIL(reader->text, "a quote is never closed");
        word = (Span){at + 1, (size_t)(end - at - 1)};
    } else {
        word = (Span){at, strcspn(at, " \t\n")};
    }
    uint64_t number;
    reader->is_out_of_order |= v != reader->list.count || !parse_id(id, &number);
    if (reader->is_out_of_order) return STATUS_OK;
    char label[MAX_NAME];
    size_t size = 0;
    TRY(field_name(reader->text, (Field){.text = word}, label, &size));
    return nodes_add(&reader->list,
                     (ListedNode){.id = id, .label = {label, size}, .line = reader->text->line});
}

static Status read_edges(PajekReader *reader, const char *at) {
    Text *text = reader->text;
    Vertex u, v;
    TRY(scan_vertex(text, &at, 1, reader->vertices, &u));
    for (bool is_wanted = reader->section == PAJEK_PAIRS; is_wanted || has_word(text, &at);
         is_wanted = false) {
        TRY(scan_vertex(text, &at, 1, reader->vertices, &v));
        TRY(builder_add(&reader->reading->builder, u, v));
        if (reader->section == PAJEK_PAIRS) break;
    }
    text->at = at;
    return text->status;
}

/* A two-mode matrix has a row for each vertex of the first side, and a column for each of the second. */
static uint64_t matrix_columns(const PajekReader *reader) {
    return reader->vertices - reader->first_mode;
}

static uint64_t matrix_cells(const PajekReader *reader) {
    return (reader->first_mode ? reader->first_mode : reader->vertices) * matrix_columns(reader);
}

static Status read_cells(PajekReader *reader, const char *at) {
    Text *text = reader->text;
    const uint64_t columns = matrix_columns(reader);
    for (; has_word(text, &at); reader->cells++) {
        const char *word = at;
        Numeral cell;
        if (!parse_numeral(scan_word(&at), &cell)) return text_expected(text, word, "a number");
        if (!cell.digits || reader->cells >= matrix_cells(reader)) continue;
        TRY(builder_add(&reader->reading->builder, (Vertex)(reader->cells / columns),
                        (Vertex)(reader->first_mode + reader->cells % columns)));
    }
    text->at = at;
    return text->status;
}

static Status end_section(PajekReader *reader) {
    if (reader->section == PAJEK_MATRIX && reader->cells != matrix_cells(reader))
        return count_mismatch(reader->text, reader->matrix_line, "cells", matrix_cells(reader),
                              reader->cells);
    if (reader->section != PAJEK_VERTICES) return STATUS_OK;
    reader->has_graph = true;
    return nodes_start_graph(&reader->list);
}

static Status start_vertices(PajekReader *reader, const char *at) {
    reader->vertices_line = reader->text->line;
    TRY(scan_vertex_count(reader->text, &at, &reader->vertices));
    const char *word = at;
    if (is_digit(*at) && (!scan_number(&at, &reader->first_mode) || reader->first_mode > reader->vertices))
        return text_expected(reader->text, word, "a number of vertices on the first side");
    allow_long_lists(reader->text, &(ListLayout){.declared.vertices = reader->vertices});
    return STATUS_OK;
}

static Status start_section(PajekReader *reader, const char *at) {
    Text *text = reader->text;
    const char *word = at;
    const PajekSection section = section_called(scan_word(&at));
    if (section == PAJEK_UNKNOWN) return text_expected(text, word, "a section of a Pajek file");
    if (section == PAJEK_VERTICES && reader->section == PAJEK_OTHER) return STATUS_OK;
    TRY(end_section(reader));
    reader->section = section;
    reader->matrix_line = text->line;
    reader->cells = 0;
    if (section == PAJEK_OTHER) return STATUS_OK;
    if (section > PAJEK_VERTICES)
        return reader->has_graph ? STATUS_OK : TEXT_FAIL(text, "edges before the line '*Vertices NUMBER'");
    if (reader->has_graph) return TEXT_FAIL(text, "a second network; a file may hold only one");
    return section == PAJEK_VERTICES ? start_vertices(reader, at) : STATUS_OK;
}

static Status read_line(PajekReader *reader, const char *at) {
    if (*at == '\n' || is_comment_mark(*at)) return STATUS_OK;
    if (*at == '*') return start_section(reader, at);
    if (reader->section == PAJEK_VERTICES) return read_vertex(reader, at);
    if (reader->section == PAJEK_MATRIX) return read_cells(reader, at);
    if (reader->section == PAJEK_OTHER) return STATUS_OK;
    if (reader->section != PAJEK_TITLE) return read_edges(reader, at);
    if (!is_title(at) || reader->text->line > MAX_TITLE_LINES)
        return TEXT_FAIL(reader->text, "data before the line '*Vertices NUMBER'");
    reading_note_title(reader->reading);
    return STATUS_OK;
}

static Status read_network(PajekReader *reader) {
    Text *text = reader->text;
    for (const char *at; (at = text_line(text));) TRY(read_line(reader, skip_gaps(at)));
    TRY(text->status);
    if (!reader->vertices_line) return TEXT_FAIL(text, "the file ends before the line '*Vertices NUMBER'");
    const bool has_some_labels = reader->list.count || reader->is_out_of_order;
    const bool has_all_labels = reader->list.count == reader->vertices && !reader->is_out_of_order;
    if (reader->section == PAJEK_VERTICES && has_some_labels && reader->list.count < reader->vertices)
        return TEXT_FAIL(text, "truncated: the file ends among its vertices");
    TRY(end_section(reader));
    if (has_all_labels) return nodes_finish_graph(&reader->list);
    if (has_some_labels)
        monitor_notice(reader->reading->context->monitor,
                       "%s: not every vertex is listed in turn, so vertices go by their numbers",
                       text_name(text));
    return reading_finish_graph(reader->reading, (Vertex)reader->vertices, 1);
}

Status read_pajek(Reading *reading) {
    PajekReader reader = {.reading = reading, .text = &reading->text};
    const Status status = nodes_open(reading, &reader.list);
    return nodes_close(&reader.list, status == STATUS_OK ? read_network(&reader) : status);
}
