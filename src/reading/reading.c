#include "reading/reading.h"

#include <inttypes.h>

Status reading_open_part(Reading *reading, size_t part) {
    SourceSettings settings = reading->source.settings;
    settings.path = reading->folder.paths[part];
    /* The reader may have taken its memory by now. */
    settings.keep_free = TEXT_BYTES;
    text_close(&reading->text);
    source_close(&reading->source);
    TRY(source_open(reading->context, &settings, &reading->source));
    return text_open(&reading->source, reading->settings->encoding, UINT64_MAX, &reading->text);
}

Status reading_start_graph(Reading *reading, bool tries_lists) {
    Context *context = reading->context;
    const size_t available = memory_available(context), for_weights = records_share(context, 8);
    reading->weights = (Weights){.records = records_open(context, for_weights)};
    return builder_open(context, available - MIN(available, for_weights), tries_lists, reading->writer,
                        &reading->builder);
}

Status reading_finish_graph(Reading *reading, Vertex vertices, uint64_t first_id) {
    TRY(builder_finish(&reading->builder, vertices));
    const uint64_t given = builder_edges_given(&reading->builder);
    reading->report->has_duplicates = true;
    reading->report->duplicates = given - MIN(given, reading_edges(reading));
    writer_header(reading->writer)->first_id = first_id;
    return reading->weights.is_used
               ? weights_write(&reading->weights, reading->source.content->name, reading->writer)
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
