/* WebGraph's .graph-txt: the number of vertices, then each one's successors, numbered from 0. */
#include "formats/formats.h"
#include "formats/lists.h"

Status read_graph_txt(Reading *reading) {
    Text *text = &reading->text;
    const char *at;
    TRY(reading_find_header(reading, &at));
    ListLayout layout = {.declared.line = text->line};
    TRY(scan_vertex_count(text, &at, &layout.declared.vertices));
    if (*at != '\n') return TEXT_FAIL(text, "the header must hold only the number of vertices");
    uint64_t entries;
    return read_lists(reading, &layout, false, &entries);
}
