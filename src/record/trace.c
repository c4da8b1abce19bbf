#include "record/trace.h"

#include "base/quantity.h"

static const double RELATIVE_STEP = 0.01, LEAST_STEP_SECONDS = 1e-4;

void trace_add(Trace *trace, TracePoint point) {
    TracePoint *last = trace->count ? &trace->points[trace->count - 1] : NULL;
    if (last && last->best == point.best && last->bound == point.bound) return;
    if (last && (point.seconds < trace->merge_until || trace->count >= TRACE_CAPACITY - 1)) {
        *last = point;
        return;
    }
    trace->merge_until = last ? point.seconds * (1 + RELATIVE_STEP) + LEAST_STEP_SECONDS : 0;
    trace->points[trace->count++] = point;
}

void trace_end(Trace *trace, TracePoint point) {
    trace->points[trace->count++] = point;
}

Status trace_write_csv(const Trace *trace, Output *output) {
    TRY(output_print(output, "seconds,size,bound\n"));
    char best[WEIGHT_TEXT_CAPACITY], bound[WEIGHT_TEXT_CAPACITY];
    for (const TracePoint *point = trace->points; point < trace->points + trace->count; point++)
        TRY(output_print(output, "%s,%s,%s\n", quantity_decimal(point->seconds).text,
                         scale_text(trace->scale, point->best, best),
                         scale_text(trace->scale, point->bound, bound)));
    return STATUS_OK;
}
