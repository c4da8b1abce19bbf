/* The quantities that every layer shares. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint32_t Vertex;   /* also degrees and counts of vertices */
typedef uint64_t ArcCount; /* an edge is stored as two arcs */
typedef int64_t Weight;    /* never negative for a vertex; signed so that gains can be */
typedef uint64_t Work;     /* about one unit for each arc visited */

#define NO_VERTEX UINT32_MAX
#define MAX_VERTICES (UINT32_MAX - 1)
#define MAX_TOTAL_WEIGHT (((Weight)1 << 62) - 1) /* so that two totals can be added */

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Half-open: `end` is not a member. */
typedef struct {
    Vertex begin, end;
} VertexRange;

static inline bool range_has(VertexRange range, Vertex v) {
    return v - range.begin < range.end - range.begin;
}
