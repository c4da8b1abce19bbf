/* Numbers the members of a vertex set from 0, in order, at half a bit for each vertex. */
#pragma once

#include "store/scanner.h"

typedef struct {
    VertexRange range;   /* starts on a word border */
    const Bits *members; /* bit 0 is range.begin; NULL for every vertex of the graph */
    Vertex *before;      /* the members before each word */
    Vertex count;
} Numbering;

size_t numbering_bytes(Vertex span);
Status numbering_build(Arena *arena, VertexRange range, const Bits *members, Numbering *numbering);

/* The members below v, which is in the range or is its end. */
Vertex numbering_rank(const Numbering *numbering, Vertex v);

static inline bool numbering_has(const Numbering *numbering, Vertex v) {
    return range_has(numbering->range, v) &&
           (!numbering->members || bits_has(numbering->members, v - numbering->range.begin));
}

/* The numbers of the members in `piece`, which may be put in `buffer`, of PIECE_CAPACITY. */
Piece numbering_translate(const Numbering *numbering, Piece piece, Vertex *buffer);
