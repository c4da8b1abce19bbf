#include "import/outcome.h"

#include "sets/set_file.h"
#include "store/scanner.h"
#include "store/section.h"
#include "store/weight_unit.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LINE_CAPACITY = 8192 };

__attribute__((format(printf, 2, 3))) static void append(char *line, const char *format, ...) {
    const size_t size = strlen(line);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + size, LINE_CAPACITY - size, format, arguments);
    va_end(arguments);
}

static void append_label(Context *context, const Store *store, Vertex v, char *line) {
    char label[128];
    REQUIRE_OK(vertex_label(context, store, v, label, sizeof label));
    append(line, "%s", label);
}

typedef struct {
    Vertex v;
    Weight weight;
} Weighed;

static Status take_negative(void *state, Vertex v, uint64_t size) {
    Weighed *weighed = state;
    if (v == weighed->v) weighed->weight = -(Weight)size;
    return STATUS_OK;
}

static void append_weight(Context *context, const Store *store, Vertex v, char *line) {
    SectionReader reader;
    Weighed weighed = {v, 0};
    char text[WEIGHT_TEXT_CAPACITY];
    REQUIRE_OK(section_open(context, store, SECTION_WEIGHTS, &reader));
    REQUIRE_OK(section_weight(&reader, v, &weighed.weight));
    section_close(&reader);
    REQUIRE_OK(section_visit_pairs(context, store, SECTION_NEGATIVES, take_negative, &weighed));
    append(line, "=%s", weight_text(weighed.weight, store->header.weight_exponent, text));
}

const char *describe_store(Context *context, const Store *store) {
    static char line[LINE_CAPACITY];
    line[0] = '\0';
    REQUIRE_OK(sections_verify(context, store));
    Scanner *scanner;
    REQUIRE_OK(scanner_open(context, store, &scanner));
    scanner_seek(scanner, store_all(store), NULL);
    for (Vertex v; scanner_next(scanner, &v);) {
        append(line, "%s", v ? " " : "");
        append_label(context, store, v, line);
        if (store_has(store, SECTION_WEIGHTS)) append_weight(context, store, v, line);
        for (Piece piece; scanner_piece(scanner, &piece);) {
            for (Vertex i = 0; i < piece.size; i++) {
                append(line, "%s", i ? "," : ":");
                append_label(context, store, piece.at[i], line);
            }
        }
    }
    REQUIRE_OK(scanner_status(scanner));
    scanner_close(scanner);
    return line;
}

static void keep_notice(void *notices, const char *text) {
    append(notices, " | %s", text);
}

const char *import_outcome(Context *context, ImportSettings settings) {
    static char outcome[LINE_CAPACITY], notices[LINE_CAPACITY];
    outcome[0] = notices[0] = '\0';
    context->monitor->on_notice = keep_notice;
    context->monitor->user = notices;
    if (!settings.input) settings.input = "sample";
    Store store;
    ImportReport report;
    const Status status = import_graph(context, &settings, &store, &report);
    if (status == STATUS_OK) {
        append(outcome, "%s %s", report.format, describe_store(context, &store));
        if (store.header.self_loops) append(outcome, " loops=%" PRIu64, store.header.self_loops);
    } else {
        append(outcome, "%d %s", status, context->message);
    }
    store_close(&store);
    context_recover(context);
    context->monitor->on_notice = NULL;
    append(outcome, "%s", notices);
    return outcome;
}

const char *text_outcome(Context *context, const char *text, ImportSettings settings) {
    write_text("sample", text);
    return import_outcome(context, settings);
}

static bool matches(const char *text, const char *pattern) {
    const char *dots = strstr(pattern, "...");
    if (!dots) return strcmp(text, pattern) == 0;
    if (strncmp(text, pattern, (size_t)(dots - pattern)) != 0) return false;
    for (text += dots - pattern, pattern = dots + 3; (dots = strstr(pattern, "...")); pattern = dots + 3) {
        text = memmem(text, strlen(text), pattern, (size_t)(dots - pattern));
        if (!text) return false;
        text += dots - pattern;
    }
    return strlen(text) >= strlen(pattern) && strcmp(text + strlen(text) - strlen(pattern), pattern) == 0;
}

void require_text(const char *file, unsigned line, const char *actual, const char *expected) {
    if (!matches(actual, expected)) test_fail(file, line, "got\n    %s\nexpected\n    %s", actual, expected);
    test_pass();
}

void require_samples(Context *context, const Sample *samples, size_t count) {
    unsigned failures = 0;
    for (size_t i = 0; i < count; i++) {
        const char *outcome = text_outcome(context, samples[i].text, samples[i].settings);
        if (matches(outcome, samples[i].outcome)) continue;
        fprintf(stderr, "\nthe sample\n%s\ngave\n    %s\nexpected\n    %s\n", samples[i].text, outcome,
                samples[i].outcome);
        failures++;
    }
    REQUIRE_EQUAL(failures, 0);
}

Store import_file(Context *context, const char *path) {
    Store store;
    ImportReport report;
    REQUIRE_OK(import_graph(context, &(ImportSettings){.input = path}, &store, &report));
    return store;
}
