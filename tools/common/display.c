#include "common/display.h"

#include "common/figures.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { BAR_CELLS = 20, USUAL_COLUMNS = 80, LINE_CAPACITY = 256, MESSAGE_CAPACITY = 2048 };

static const double FIRST_BAR = 0.2, BAR_INTERVAL = 0.1, FIRST_LOG_LINE = 2, LONGEST_LOG_INTERVAL = 300;

static struct {
    const char *name;
    bool on_terminal;
    int bar_width; /* of what is on the terminal now */
    double next_update;
    const char *phase; /* and when it was first seen, to estimate its end */
    double phase_start;
} display;

void display_open(const char *command_name) {
    display.name = command_name;
    display.on_terminal = isatty(STDERR_FILENO);
    display.next_update = display.on_terminal ? FIRST_BAR : FIRST_LOG_LINE;
}

void display_clear(void) {
    if (display.bar_width) fprintf(stderr, "\r%*s\r", display.bar_width, "");
    display.bar_width = 0;
}

bool complain(const char *format, ...) {
    char text[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    display_clear();
    fprintf(stderr, "%s: %s\n", display.name, printable(text).text);
    return false;
}

/* How much is done and how many seconds are left, each negative if unknown. */
typedef struct {
    double share, seconds_left;
} Outlook;

static Outlook estimate(const mis_progress *progress) {
    if (progress->time_limit > progress->seconds)
        return (Outlook){progress->seconds / progress->time_limit, progress->time_limit - progress->seconds};
    if (!progress->total) return (Outlook){-1, -1};
    const double share = fmin(1, (double)progress->done / (double)progress->total);
    const double spent = progress->seconds - display.phase_start;
    return (Outlook){share, share > 0 && spent > 1 ? spent / share - spent : -1};
}

__attribute__((format(printf, 2, 3))) static void append(char line[LINE_CAPACITY], const char *format, ...) {
    const size_t length = strlen(line);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + length, LINE_CAPACITY - length, format, arguments);
    va_end(arguments);
}

static void append_state(char line[LINE_CAPACITY], const mis_progress *progress) {
    const Outlook outlook = estimate(progress);
    append(line, "%s", progress->phase);
    if (progress->total && progress->done <= progress->total)
        append(line, " %.0f%%", 100 * (double)progress->done / (double)progress->total);
    if (!isnan(progress->real_best)) append(line, ", best %s", grouped_real(progress->real_best).text);
    if (outlook.seconds_left >= 0) append(line, ", %s left", clock_time(outlook.seconds_left).text);
    if (!isnan(progress->real_bound)) append(line, ", bound %s", grouped_real(progress->real_bound).text);
}

static void draw_bar(const mis_progress *progress) {
    const double share = estimate(progress).share;
    const int pacing_cell = (int)fmod(progress->seconds / BAR_INTERVAL, BAR_CELLS);
    char line[LINE_CAPACITY] = "[";
    for (int cell = 0; cell < BAR_CELLS; cell++)
        append(line, "%c", (share < 0 ? cell == pacing_cell : cell + 0.5 < share * BAR_CELLS) ? '#' : '.');
    append(line, "] %s ", clock_time(progress->seconds).text);
    append_state(line, progress);
    struct winsize window;
    const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col;
    display.bar_width = (known ? window.ws_col : USUAL_COLUMNS) - 1;
    fprintf(stderr, "\r%-*.*s", display.bar_width, display.bar_width, line);
}

void display_progress(const mis_progress *progress) {
    if (progress->phase != display.phase) display.phase_start = progress->seconds;
    display.phase = progress->phase;
    if (progress->seconds < display.next_update) return;
    if (display.on_terminal) {
        draw_bar(progress);
        display.next_update = progress->seconds + BAR_INTERVAL;
    } else {
        char line[LINE_CAPACITY] = "";
        append_state(line, progress);
        complain("%s %s", clock_time(progress->seconds).text, line);
        display.next_update = progress->seconds + fmin(progress->seconds, LONGEST_LOG_INTERVAL);
    }
}
