/* Ligra's and PBBS's AdjacencyGraph: the numbers of vertices and arcs, where each vertex's arcs start, and
 * the arcs' targets. A WeightedAdjacencyGraph goes on with a weight for each arc. Line ends mean nothing. */
#include "formats/formats.h"
#include "formats/lists.h"

#include <inttypes.h>

typedef struct {
    Reading *reading;
    const char *at;
    uint64_t vertices, arcs;
    Spool degrees;
} LigraReader;

bool is_ligra_heading(const char *at) {
    const Span word = scan_word(&at);
    return span_is(word, "AdjacencyGraph") || span_is(word, "WeightedAdjacencyGraph");
}

static inline bool has_next_word(LigraReader *reader) {
    Text *text = &reader->reading->text;
    while (!has_word(text, &reader->at)) {
        text->at = reader->at;
        const char *line = text_line(text);
        if (!line) return false;
        reader->at = skip_gaps(line);
    }
    return true;
}

static inline Status find_word(LigraReader *reader, const char *part) {
    if (has_next_word(reader)) return STATUS_OK;
    TRY(reader->reading->text.status);
    return TEXT_FAIL(&reader->reading->text, "truncated: the file ends within its %s", part);
}

static Status read_offsets(LigraReader *reader) {
    const Text *text = &reader->reading->text;
    uint64_t last = 0;
    for (uint64_t v = 0, offset; v < reader->vertices; v++, last = offset) {
        TRY(find_word(reader, "offsets"));
        if (!scan_number(&reader->at, &offset)) return text_expected(text, reader->at, "an offset");
        if (offset < last || offset > (v ? reader->arcs : 0))
            return TEXT_FAIL(
                text, "the offset %" PRIu64 " of vertex %" PRIu64 " is not from %" PRIu64 " to %" PRIu64,
                offset, v, last, v ? reader->arcs : 0);
        if (offset > last) TRY(spool_put_pair(&reader->degrees, v - 1, offset - last));
    }
    return reader->arcs > last ? spool_put_pair(&reader->degrees, reader->vertices - 1, reader->arcs - last)
                               : STATUS_OK;
}

static Status read_targets(LigraReader *reader) {
    Reading *reading = reader->reading;
    SpoolReader degrees;
    spool_reader_start(&degrees, &reader->degrees, 0, spool_size(&reader->degrees));
    while (spool_reader_has_more(&degrees)) {
        uint64_t v, degree;
        TRY(spool_get_pair(&degrees, &v, &degree));
        for (Vertex u; degree; degree--) {
            TRY(find_word(reader, "targets"));
            TRY(scan_vertex(&reading->text, &reader->at, 0, reader->vertices, &u));
            TRY(builder_add(&reading->builder, (Vertex)v, u));
        }
    }
    return STATUS_OK;
}

static Status find_heading(LigraReader *reader) {
    Text *text = &reader->reading->text;
    for (unsigned titles = 0; titles <= MAX_TITLE_LINES && (reader->at = text_line(text));) {
        reader->at = skip_gaps(reader->at);
        if (is_ligra_heading(reader->at)) return STATUS_OK;
        if (*reader->at == '\n' || is_comment_mark(*reader->at)) continue;
        if (!is_title(reader->at)) break;
        reading_note_title(reader->reading);
        titles++;
    }
    TRY(text->status);
    return TEXT_FAIL(text, "the file does not start with 'AdjacencyGraph'");
}

static Status read_arrays(LigraReader *reader) {
    Text *text = &reader->reading->text;
    text->longest_line = UINT64_MAX;
    TRY(find_heading(reader));
    const bool is_weighted = !span_is(scan_word(&reader->at), "AdjacencyGraph");
    TRY(find_word(reader, "header"));
    TRY(scan_vertex_count(text, &reader->at, &reader->vertices));
    TRY(find_word(reader, "header"));
    if (!scan_number(&reader->at, &reader->arcs)) return text_expected(text, reader->at, "a number of arcs");
    TRY(read_offsets(reader));
    TRY(reading_start_graph(reader->reading, false));
    TRY(read_targets(reader));
    for (uint64_t left = is_weighted ? reader->arcs : 0; left; left--) {
        TRY(find_word(reader, "weights"));
        const char *word = reader->at;
        if (!is_number(scan_word(&reader->at))) return text_expected(text, word, "a weight");
    }
    if (has_next_word(reader))
        return TEXT_FAIL(text, "more data after the %" PRIu64 " arcs declared", reader->arcs);
    TRY(text->status);
    return reading_finish_graph(reader->reading, (Vertex)reader->vertices, 0);
}

Status read_ligra(Reading *reading) {
    LigraReader reader = {.reading = reading};
    Status status = spool_open(reading->context, &reader.degrees);
    if (status == STATUS_OK) status = read_arrays(&reader);
    spool_close(&reader.degrees);
    return status;
}
