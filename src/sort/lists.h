/* Lists in vertex order, wherever they come from: sorted runs in scratch, or a dump that is decoded again. */
#pragma once

#include "base/memory.h"

/* Consecutive members of one vertex's ascending list. */
typedef struct {
    Vertex from;
    uint32_t size;
    const Vertex *targets;
} Stretch;

enum { LONGEST_STRETCH = 4096 };

/* One thread's view of a source. It only ever moves on. */
typedef struct ListReader ListReader;
struct ListReader {
    /* From 1 to LONGEST_STRETCH targets, with VERTEX_STEP more that can be read. They are valid until the
     * reader moves, and the caller may trim them meanwhile. At the end, and after a failure, the head is from
     * NO_VERTEX. */
    Stretch head;
    Status status;

    void (*advance)(ListReader *reader);

    /* Moves to the first stretch of these vertices, and reads little of what lies before them. The lists end
     * with the range. A reader's ranges ascend, and each is read to its end. */
    void (*seek)(ListReader *reader, VertexRange range);

    /* Releases what the arena does not. May be NULL. */
    void (*close)(ListReader *reader);
};

/* See plan.h. */
typedef struct CostHistogram CostHistogram;

typedef struct ListSource ListSource;
struct ListSource {
    /* What a reader takes from the budget, and how far `shrink` can lower that. */
    size_t reader_bytes, least_reader_bytes;

    /* At least the sum of what `add_costs` adds. */
    uint64_t cost;

    Status (*add_costs)(const ListSource *source, CostHistogram *histogram);

    /* Lowers `reader_bytes` towards `wanted`, with `memory` to work in. NULL if it is the least already. */
    Status (*shrink)(ListSource *source, size_t wanted, size_t memory);

    /* Any thread may call it. The reader has no head until it seeks. Close a reader that is not NULL. */
    Status (*open)(const ListSource *source, Arena *arena, ListReader **reader);
};

/* The arcs as given, and the same arcs reversed. */
enum { FORWARD, BACKWARD, DIRECTIONS };
