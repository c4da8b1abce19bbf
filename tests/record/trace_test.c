#include "record/trace.h"
#include "support/test.h"

TEST(trace, stays_small_and_keeps_early_points_and_plateaus) {
    static Trace trace;
    Weight best = 0;
    for (int step = 1; step <= 5; step++) trace_add(&trace, (TracePoint){step * 0.001, ++best, 1 << 30});
    REQUIRE_EQUAL(trace.count, 5);

    for (int step = 1; step <= 1000000; step++) trace_add(&trace, (TracePoint){step * 0.01, ++best, 1 << 30});
    trace_add(&trace, (TracePoint){20000, best, 1 << 30});
    REQUIRE(trace.count > 500 && trace.count < 1200);
    REQUIRE(trace.points[0].seconds == 0.001 && trace.points[0].best == 1);
    REQUIRE(trace.points[trace.count - 1].seconds == 10000 && trace.points[trace.count - 1].best == best);

    double seconds = 20000;
    for (int step = 0; step < 2 * TRACE_CAPACITY; step++)
        trace_add(&trace, (TracePoint){seconds *= 1.02, ++best, 1 << 30});
    trace_end(&trace, (TracePoint){seconds, best, best});
    REQUIRE_EQUAL(trace.count, TRACE_CAPACITY);
    REQUIRE_EQUAL(trace.points[TRACE_CAPACITY - 2].best, best);
}
