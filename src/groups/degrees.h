/* The degrees in the whole of a graph whose twins and implicit groups are not in its lists. */
#pragma once

#include "store/store.h"

typedef struct {
    ArcCount arcs;
    Vertex least, most;
    Vertex classes[33]; /* class 0 is degree 0; class k is from 2^(k-1) to 2^k - 1 */
} WholeDegrees;

Status whole_degrees_count(Context *context, const Store *store, WholeDegrees *degrees);
