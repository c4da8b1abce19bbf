/* One input on its way into a store, and the steps that the formats' readers share. A reader may fail at any
 * point: import.c releases whatever is here. */
#pragma once

#include "ids/counted.h"
#include "reading/builder.h"
#include "reading/folder.h"
#include "reading/report.h"
#include "reading/settings.h"
#include "reading/weights.h"

enum { MAX_TITLE_LINES = 16 };

typedef struct {
    Context *context;
    const ImportSettings *settings;
    ImportReport *report;
    Folder folder; /* empty unless the input is one */
    Source source;
    Text text; /* open for the formats that are text */
    StoreWriter *writer;
    Builder builder;
    Weights weights;
    bool is_second_try; /* the lists turned out to need sorting; the notices so far have been given */
} Reading;

/* What the header declares, and where. */
typedef struct {
    uint64_t vertices, edges, line;
} Declared;

/* The whole input, for messages. */
static inline const char *reading_name(const Reading *reading) {
    return reading->folder.count > 1 ? reading->settings->input : reading->source.content->name;
}

/* Replaces the source and the text by those of one of the folder's files. */
Status reading_open_part(Reading *reading, size_t part);

/* Gives the builder the available memory, but for a share for weights. */
Status reading_start_graph(Reading *reading, bool tries_lists);

/* Ends the lists of a graph whose vertices are numbered from `first_id`, and writes any weights. */
Status reading_finish_graph(Reading *reading, Vertex vertices, uint64_t first_id);

/* The distinct edges and loops found, after reading_finish_graph. */
uint64_t reading_edges(const Reading *reading);
uint64_t reading_loops(const Reading *reading);

/* Whether a line's first word cannot start a number. */
bool is_title(const char *at);

/* Moves to the first line that is not blank, a comment or a title, and to its first word. */
Status reading_find_header(Reading *reading, const char **at);

/* Says that a line above the header was skipped. */
void reading_note_title(const Reading *reading);
