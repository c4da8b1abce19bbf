/* One input on its way into a store, and the steps that the formats' readers share. A reader may fail at any
 * point: import.c releases whatever is here. */
#pragma once

#include "import/builder.h"
#include "import/import.h"
#include "import/weights.h"

enum { MAX_TITLE_LINES = 16 };

typedef struct {
    Context *context;
    const ImportSettings *settings;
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

Status scan_vertex_count(const Text *text, const char **at, uint64_t *vertices);

/* Fails with both numbers. `unit` is the header's, such as "edges". */
Status count_mismatch(const Text *text, uint64_t line, const char *unit, uint64_t declared, uint64_t found);

Status vertex_fault(const Text *text, const char *at, uint64_t first_id, uint64_t vertices);

/* Reads the id of one of `vertices` vertices that are numbered from `first_id`. */
static inline Status scan_vertex(const Text *text, const char **at, uint64_t first_id, uint64_t vertices,
                                 Vertex *v) {
    const char *word = *at;
    uint64_t id = 0;
    const bool is_valid = scan_number(at, &id) && id - first_id < vertices;
    *v = (Vertex)(id - first_id);
    return is_valid ? STATUS_OK : vertex_fault(text, word, first_id, vertices);
}

/* How the lines of METIS and .graph-txt files list their vertices' neighbours. */
typedef struct {
    Declared declared;
    uint64_t first_id;
    bool has_sizes, has_edge_weights;
    uint64_t weights; /* for each vertex */
} ListLayout;

/* Lets the text's lines be as long as a list of the layout can reasonably be. */
void allow_long_lists(Text *text, const ListLayout *layout);

/* Reads a line for each vertex, finishes the graph, and counts the neighbours as written. */
Status read_lists(Reading *reading, const ListLayout *layout, bool tries_lists, uint64_t *entries);
