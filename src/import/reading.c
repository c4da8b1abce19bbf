#include "import/reading.h"

#include <inttypes.h>

Status reading_start_graph(Reading *reading, bool tries_lists) {
    Context *context = reading->context;
    const size_t available = memory_available(context), for_weights = records_share(context, 8);
    reading->weights = (Weights){.records = records_open(context, for_weights)};
    return builder_open(context, available - MIN(available, for_weights), tries_lists, reading->writer,
                        &reading->builder);
}

Status reading_finish_graph(Reading *reading, Vertex vertices, uint64_t first_id) {
    TRY(builder_finish(&reading->builder, vertices));
    writer_header(reading->writer)->first_id = first_id;
    return reading->weights.is_used ? weights_write(&reading->weights, &reading->text, reading->writer)
                                    : STATUS_OK;
}

uint64_t reading_edges(const Reading *reading) {
    return writer_header(reading->writer)->arcs / 2;
}

uint64_t reading_loops(const Reading *reading) {
    return writer_header(reading->writer)->self_loops;
}

bool is_title(const char *at) {
    return !is_digit(at[*at == '-' || *at == '+']);
}

void reading_note_title(const Reading *reading) {
    if (reading->is_second_try) return;
    monitor_notice(reading->context->monitor, "%s: line %" PRIu64 " is skipped as a title",
                   text_name(&reading->text), reading->text.line);
}

Status reading_find_header(Reading *reading, const char **at) {
    Text *text = &reading->text;
    for (unsigned titles = 0; (*at = text_line(text));) {
        *at = skip_gaps(*at);
        if (**at == '\n' || is_comment_mark(**at)) continue;
        if (!is_title(*at) || ++titles > MAX_TITLE_LINES) return STATUS_OK;
        reading_note_title(reading);
    }
    TRY(text->status);
    return TEXT_FAIL(text, "the file ends before its header");
}

Status scan_vertex_count(const Text *text, const char **at, uint64_t *vertices) {
    const char *start = *at;
    if (scan_number(at, vertices) && *vertices <= MAX_VERTICES) return STATUS_OK;
    const char *end = start;
    const Span word = scan_word(&end);
    const NumberKind kind = parse_number(word, vertices);
    if (kind == NUMBER_HUGE || (kind == NUMBER_WHOLE && *vertices > MAX_VERTICES))
        return TEXT_FAIL(text, "%.*s vertices are more than the limit of %" PRIu32, SHOWN(word),
                         MAX_VERTICES);
    return text_expected(text, start, "a number of vertices");
}

Status count_mismatch(const Text *text, uint64_t line, const char *unit, uint64_t declared, uint64_t found) {
    return TEXT_FAIL_AT(text, line, "%" PRIu64 " %s declared, %" PRIu64 " found", declared, unit, found);
}

Status vertex_fault(const Text *text, const char *at, uint64_t first_id, uint64_t vertices) {
    const char *end = at;
    const Span word = scan_word(&end);
    uint64_t id;
    const NumberKind kind = parse_number(word, &id);
    if (kind == NUMBER_NOT || kind == NUMBER_FRACTION || (kind == NUMBER_WHOLE && id - first_id < vertices))
        return text_expected(text, at, "a vertex");
    if (!vertices) return TEXT_FAIL(text, "vertex %.*s is out of range: there are none", SHOWN(word));
    return TEXT_FAIL(text, "vertex %.*s is out of range: they go from %" PRIu64 " to %" PRIu64, SHOWN(word),
                     first_id, first_id + vertices - 1);
}
