/* Edges and lone vertices in one spool, in the order of the input. A link whose two ends are equal is
 * followed by a pair that tells a loop from a lone vertex. */
#pragma once

#include "reading/reading.h"

typedef struct {
    uint64_t from, to;
    bool is_edge;
} InputLink;

static inline Status link_put(Spool *spool, InputLink link) {
    assert(link.is_edge || link.from == link.to);
    TRY(spool_put_pair(spool, link.from, link.to));
    return link.from == link.to ? spool_put_pair(spool, link.is_edge, 0) : STATUS_OK;
}

static inline Status link_get(SpoolReader *reader, InputLink *link) {
    link->is_edge = true;
    TRY(spool_get_pair(reader, &link->from, &link->to));
    if (__builtin_expect(link->from != link->to, true)) return STATUS_OK;
    uint64_t is_edge, unused;
    TRY(spool_get_pair(reader, &is_edge, &unused));
    link->is_edge = is_edge;
    return STATUS_OK;
}

/* Passes on a link between vertices: to `mentions` if that is given, or else an edge to the builder. */
static inline Status link_deliver(Reading *reading, Spool *mentions, InputLink link) {
    if (mentions) return spool_put_pair(mentions, link.from, 0);
    return link.is_edge ? builder_add(&reading->builder, (Vertex)link.from, (Vertex)link.to) : STATUS_OK;
}
