#include "record/plot.h"

#include "base/escape.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* In half pixels, so that whole numbers are fine enough. */
enum { WIDTH = 1600, HEIGHT = 960, LEFT = 220, RIGHT = 1540, TOP = 150, BOTTOM = 840 };
enum { MOST_VALUE_TICKS = 8, LONGEST_TITLE = 72, FINEST_DECADE = -4 };

static const double SHARE_IN_VIEW = 0.02;

static const char BEST_STYLE[] = "stroke='#1460aa' stroke-width='5'";
static const char BOUND_STYLE[] = "stroke='#c2570c' stroke-width='4' stroke-dasharray='16 10'";

typedef struct {
    int first_decade, last_decade; /* of seconds */
    Weight low, high, step;
} Axes;

/* The least of 1, 2, 5, 10, 20 and so on that needs few enough ticks. */
static Weight tick_step(Weight span) {
    Weight step = 1;
    for (unsigned i = 0; span / step >= MOST_VALUE_TICKS; i++) step = i % 3 == 1 ? step / 2 * 5 : step * 2;
    return step;
}

static double distance(Weight a, Weight b) {
    return fabs((double)(a - b));
}

/* The first sets and bounds are far from the last, and would flatten what matters; they stay out of view. */
static Axes fit_axes(const Trace *trace) {
    const TracePoint *first = trace->points, *last = first + trace->count - 1;
    const double reach = fmax(distance(last->best, last->bound), SHARE_IN_VIEW * (double)last->best);
    Weight low = last->bound, high = last->bound;
    for (const TracePoint *point = first; point <= last; point++) {
        if (distance(point->best, last->best) > reach) continue;
        low = MIN(low, point->best);
        high = MAX(high, point->best);
    }
    const Weight step = tick_step(high - low);
    const int first_decade = (int)fmax(floor(log10(first->seconds)), FINEST_DECADE);
    return (Axes){.first_decade = first_decade,
                  .last_decade = (int)fmax(ceil(log10(last->seconds)), first_decade + 1),
                  .low = low ? (low - 1) / step * step : 0,
                  .high = (high / step + 1) * step,
                  .step = step};
}

static long x_of(const Axes *axes, double seconds) {
    const double decades = fmax(log10(seconds) - axes->first_decade, 0);
    return lround(LEFT + (RIGHT - LEFT) * decades / (axes->last_decade - axes->first_decade));
}

static long y_of(const Axes *axes, Weight value) {
    return lround(BOTTOM - (BOTTOM - TOP) * (double)(value - axes->low) / (double)(axes->high - axes->low));
}

static Status draw_time_axis(const Axes *axes, Output *output) {
    for (int decade = axes->first_decade; decade <= axes->last_decade; decade++) {
        const double seconds = pow(10, decade);
        for (int multiple = 1; multiple < (decade < axes->last_decade ? 10 : 2); multiple++)
            TRY(output_print(output, "<path d='M%ld %dV%d' stroke='%s' stroke-width='2'/>\n",
                             x_of(axes, multiple * seconds), TOP, BOTTOM,
                             multiple == 1 ? "#ccc" : "#f0f0f0"));
        TRY(output_print(output, "<text x='%ld' y='%d' text-anchor='middle'>%ld %s</text>\n",
                         x_of(axes, seconds), BOTTOM + 40,
                         lround(seconds * (decade < -3  ? 1e6
                                           : decade < 0 ? 1e3
                                                        : 1)),
                         decade < -3  ? "&#181;s"
                         : decade < 0 ? "ms"
                                      : "s"));
    }
    return output_print(output, "<text x='%d' y='%d' text-anchor='middle'>time since the start</text>\n",
                        (LEFT + RIGHT) / 2, BOTTOM + 90);
}

static Status draw_value_axis(const Axes *axes, WeightScale scale, Output *output) {
    char text[WEIGHT_TEXT_CAPACITY];
    for (Weight value = axes->low; value <= axes->high; value += axes->step)
        TRY(output_print(output,
                         "<path d='M%d %ldH%d' stroke='#ccc' stroke-width='2'/>"
                         "<text x='%d' y='%ld' text-anchor='end'>%s</text>\n",
                         LEFT, y_of(axes, value), RIGHT, LEFT - 14, y_of(axes, value) + 8,
                         scale_text(scale, value, text)));
    return STATUS_OK;
}

static Status draw_steps(const Trace *trace, const Axes *axes, bool of_bound, Output *output) {
    TRY(output_print(output, "<path fill='none' %s d='", of_bound ? BOUND_STYLE : BEST_STYLE));
    bool started = false;
    for (const TracePoint *point = trace->points; point < trace->points + trace->count; point++) {
        const Weight value = of_bound ? point->bound : point->best;
        if (value < axes->low || value > axes->high) continue;
        const long x = x_of(axes, point->seconds), y = y_of(axes, value);
        if (!started) {
            /* The line comes in over the edge beyond which it has been. */
            const Weight before = point == trace->points ? value
                                  : of_bound             ? point[-1].bound
                                                         : point[-1].best;
            TRY(output_print(output, "M%ld %ld", x, y_of(axes, MIN(MAX(before, axes->low), axes->high))));
        }
        TRY(output_print(output, "H%ldV%ld", x, y));
        started = true;
    }
    return output_print(output, "'/>\n");
}

static Status draw_key(Output *output, int x, const char *style, const char *label, const char *value) {
    return output_print(output, "<path d='M%d %dh68' %s/><text x='%d' y='%d'>%s: %s</text>\n", x, TOP - 40,
                        style, x + 84, TOP - 32, label, value);
}

/* A long path keeps its end, which tells graphs apart. */
static Status draw_title(const char *title, Output *output) {
    const size_t length = strlen(title);
    const char *shown = title + length - MIN(length, LONGEST_TITLE);
    while (shown != title && (*shown & 0xC0) == 0x80) shown++;
    char escaped[LONGEST_TITLE * ESCAPE_GROWTH + 1];
    escape_xml(shown, escaped);
    return output_print(output, "<text x='%d' y='60' font-size='32'>%s%s</text>\n", LEFT,
                        shown == title ? "" : "&#8230;", escaped);
}

Status plot_write_svg(const Trace *trace, const char *title, const char *quantity, Output *output) {
    const Axes axes = fit_axes(trace);
    const TracePoint *last = &trace->points[trace->count - 1];
    TRY(output_print(output,
                     "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
                     "font-family='sans-serif' font-size='24' fill='#222'>\n"
                     "<rect width='100%%' height='100%%' fill='white'/>\n",
                     WIDTH / 2, HEIGHT / 2, WIDTH, HEIGHT));
    char text[WEIGHT_TEXT_CAPACITY];
    TRY(draw_title(title, output));
    TRY(draw_key(output, LEFT, BEST_STYLE, quantity, scale_text(trace->scale, last->best, text)));
    TRY(draw_key(output, (LEFT + RIGHT) / 2, BOUND_STYLE, "proven bound",
                 scale_text(trace->scale, last->bound, text)));
    TRY(draw_time_axis(&axes, output));
    TRY(draw_value_axis(&axes, trace->scale, output));
    TRY(draw_steps(trace, &axes, true, output));
    TRY(draw_steps(trace, &axes, false, output));
    return output_print(output, "<circle cx='%ld' cy='%ld' r='5' fill='white' %s/>\n</svg>\n",
                        x_of(&axes, last->seconds), y_of(&axes, last->best), BEST_STYLE);
}
