#include "ids/counted.h"

#include <inttypes.h>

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
