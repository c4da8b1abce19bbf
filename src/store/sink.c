#include "store/sink.h"

#include "store/fingerprint.h"

#include <assert.h>
#include <string.h>

/* Packs the first `lists` lists. */
static Status emit(ListSink *sink, Vertex lists, bool continues) {
    while (lists && sink->starts[lists - 1] == sink->starts[lists]) lists--;
    if (!lists) return STATUS_OK;
    if (sink->size > SINK_BUFFER - BLOCK_CAPACITY) TRY(sink->drain(sink->state, sink));
    const BlockHeader header = {.first = sink->first,
                                .lists = lists,
                                .arcs = sink->starts[lists],
                                .flags = (continues ? BLOCK_CONTINUES : 0U) |
                                         (sink->is_continued ? BLOCK_CONTINUED : 0U)};
    sink->size += block_pack(&sink->packer, header, sink->starts, sink->arcs, sink->buffer + sink->size);
    sink->is_continued = continues;
    return STATUS_OK;
}

Status sink_flush(ListSink *sink) {
    const Vertex lists = sink->lists;
    sink->lists = 0;
    return emit(sink, lists, false);
}

static Status open_list(ListSink *sink, Vertex v) {
    assert(!sink->lists || v >= sink->first + sink->lists);
    if (sink->is_continued || v - sink->first >= BLOCK_LISTS) TRY(sink_flush(sink));
    if (!sink->lists) sink->first = v;
    for (; sink->lists <= v - sink->first; sink->lists++)
        sink->starts[sink->lists + 1] = sink->starts[sink->lists];
    sink->degree = 0;
    return STATUS_OK;
}

/* The block is full: its open list moves to a block of its own, or, if it has one, goes on in another. */
static Status make_room(ListSink *sink) {
    const Vertex open = sink->lists - 1;
    const uint32_t kept = open ? BLOCK_ARCS - sink->starts[open] : 0;
    TRY(open ? emit(sink, open, false) : emit(sink, 1, true));
    memmove(sink->arcs, sink->arcs + BLOCK_ARCS - kept, kept * sizeof(Vertex));
    sink->first += open;
    sink->lists = 1;
    sink->starts[1] = kept;
    return STATUS_OK;
}

Status sink_add(ListSink *sink, Vertex v, const Vertex *neighbours, size_t count) {
    if (!count) return STATUS_OK;
    if (!sink->lists || v != sink->first + sink->lists - 1) TRY(open_list(sink, v));
    sink->fingerprint += fingerprint_of(v, neighbours, count);
    sink->degree += (Vertex)count;
    sink->max_degree = MAX(sink->max_degree, sink->degree);
    while (count) {
        if (sink->starts[sink->lists] == BLOCK_ARCS) TRY(make_room(sink));
        uint32_t *end = &sink->starts[sink->lists];
        const size_t part = MIN(count, BLOCK_ARCS - *end);
        memcpy(sink->arcs + *end, neighbours, part * sizeof(Vertex));
        *end += (uint32_t)part;
        neighbours += part;
        count -= part;
    }
    return STATUS_OK;
}
