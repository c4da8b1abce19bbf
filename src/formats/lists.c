/* The body of METIS and .graph-txt files: a line of neighbours for each vertex, blank if it has none. */
#include "formats/lists.h"

#include <inttypes.h>

enum { LIST_BATCH = 1024, BYTES_PER_NEIGHBOUR = 64 };

void allow_long_lists(Text *text, const ListLayout *layout) {
    text->longest_line = MAX_LINE + BYTES_PER_NEIGHBOUR * MIN(layout->declared.vertices, MAX_VERTICES);
}

/* Skips a number that the graph has no use for. */
static inline Status skip_number(Text *text, const char **at, const char *meaning) {
    uint64_t value;
    if (has_word(text, at) && scan_number(at, &value)) return STATUS_OK;
    TRY(text->status);
    const char *word = *at;
    return parse_number(scan_word(at), &value) == NUMBER_NOT ? text_expected(text, word, meaning) : STATUS_OK;
}

static Status read_vertex_fields(Reading *reading, const ListLayout *layout, Vertex v, const char **at) {
    Text *text = &reading->text;
    if (layout->has_sizes) TRY(skip_number(text, at, "the vertex's size"));
    if (!layout->weights) return STATUS_OK;
    if (!has_word(text, at)) TRY(text->status);
    Numeral weight;
    TRY(weight_parse(text, scan_word(at), &weight));
    for (uint64_t i = 1; i < layout->weights; i++) TRY(skip_number(text, at, "a vertex weight"));
    return weights_add(&reading->weights, v, weight, text->line);
}

static Status read_neighbours(Reading *reading, const ListLayout *layout, Vertex v, const char *at,
                              uint64_t *entries) {
    Text *text = &reading->text;
    const uint64_t first_id = layout->first_id, vertices = layout->declared.vertices;
    const bool has_edge_weights = layout->has_edge_weights;
    Vertex neighbours[LIST_BATCH];
    size_t count;
    do {
        for (count = 0; count < LIST_BATCH && has_word(text, &at); count++) {
            TRY(scan_vertex(text, &at, first_id, vertices, &neighbours[count]));
            if (has_edge_weights) TRY(skip_number(text, &at, "an edge weight"));
        }
        *entries += count;
        TRY(builder_add_list(&reading->builder, v, neighbours, count));
    } while (count == LIST_BATCH);
    text->at = at;
    return text->status;
}

/* Blank lines may follow the last vertex. If others do, counts them all for the message. */
static Status check_no_more_lists(Text *text, const Declared *declared) {
    uint64_t lines = declared->vertices, found = lines, first_extra = 0;
    for (const char *at; (at = text_line(text));) {
        at = skip_gaps(at);
        lines += !is_comment_mark(*at);
        if (*at == '\n' || is_comment_mark(*at)) continue;
        found = lines;
        if (!first_extra) first_extra = text->line;
    }
    TRY(text->status);
    return first_extra ? count_mismatch(text, first_extra, "vertices", declared->vertices, found) : STATUS_OK;
}

Status read_lists(Reading *reading, const ListLayout *layout, bool tries_lists, uint64_t *entries) {
    Text *text = &reading->text;
    const uint64_t vertices = layout->declared.vertices;
    allow_long_lists(text, layout);
    TRY(reading_start_graph(reading, tries_lists));
    reading->weights.is_used = layout->weights > 0;
    Vertex v = 0;
    *entries = 0;
    for (const char *at; v < vertices && (at = text_line(text));) {
        at = skip_gaps(at);
        if (is_comment_mark(*at)) continue;
        TRY(read_vertex_fields(reading, layout, v, &at));
        TRY(read_neighbours(reading, layout, v++, at, entries));
    }
    TRY(text->status);
    /* A last line that is blank vanishes with the file's last newline. */
    const bool may_lack_line = !layout->weights && !layout->has_sizes;
    if (v + may_lack_line < vertices)
        return count_mismatch(text, layout->declared.line, "vertices", vertices, v);
    TRY(check_no_more_lists(text, &layout->declared));
    TRY(reading_finish_graph(reading, (Vertex)vertices, layout->first_id));
    if (v == vertices) return STATUS_OK;
    /* METIS starts at 1, and lists each edge at both ends: there, a missing reverse shows a real loss. */
    if (layout->first_id && !reading->builder.was_symmetric)
        return count_mismatch(text, layout->declared.line, "vertices", vertices, v);
    monitor_notice(reading->context->monitor,
                   "%s: %" PRIu64 " vertices declared, %" PRIu32
                   " lines found; the last is taken to be blank",
                   text_name(text), vertices, v);
    return STATUS_OK;
}
