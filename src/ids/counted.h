/* Reads the ids of vertices that a header has counted. */
#pragma once

#include "input/text.h"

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
