/* Arcs, and their order. */
#pragma once

#include "base/types.h"

typedef struct {
    Vertex from, to;
} Arc;

/* Orders arcs by source, then by target. */
typedef uint64_t ArcKey;

/* Above every arc's key. */
#define NO_KEY UINT64_MAX

static inline ArcKey arc_key(Vertex from, Vertex to) {
    return (ArcKey)from << 32 | to;
}

static inline Vertex key_from(ArcKey key) {
    return (Vertex)(key >> 32);
}

static inline Vertex key_to(ArcKey key) {
    return (Vertex)key;
}
