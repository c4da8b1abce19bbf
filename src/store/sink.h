/* Cuts a stream of lists into blocks. Internal to the writer. */
#pragma once

#include "store/block.h"
#include "store/writer.h"

struct ListSink {
    /* Finished blocks go to `buffer`, of SINK_BUFFER bytes. `drain` must empty it. */
    uint8_t *buffer;
    size_t size;
    Status (*drain)(void *state, ListSink *sink);
    void *state;
    size_t part;

    uint64_t fingerprint;
    Vertex max_degree;

    /* The block being filled. Its last list is still open, and `degree` counts its earlier pieces too. */
    Vertex first, lists, degree;
    bool is_continued;
    uint32_t starts[BLOCK_LISTS + 1];
    Vertex arcs[BLOCK_ARCS];
    BlockPacker packer;
};

/* Ends the open list and packs what is left. */
Status sink_flush(ListSink *sink);
