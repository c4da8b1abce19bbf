/* The best set and the bound against time, in constant space however long the run. */
#pragma once

#include "base/output.h"
#include "solve/scale.h"

typedef struct {
    double seconds;
    Weight best, bound;
} TracePoint;

/* Enough for a year. */
enum { TRACE_CAPACITY = 2304 };

typedef struct {
    TracePoint points[TRACE_CAPACITY];
    size_t count;
    WeightScale scale;
    double merge_until; /* until then, a new point replaces the last one */
} Trace;

/* Keeps the first point, and then the last change within each 1% of elapsed time. */
void trace_add(Trace *trace, TracePoint point);

/* Adds the point at which the run ended, though nothing changed there. */
void trace_end(Trace *trace, TracePoint point);

Status trace_write_csv(const Trace *trace, Output *output);
