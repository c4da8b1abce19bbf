#include "base/monitor.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

static const double PROGRESS_INTERVAL = 0.05;

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void monitor_init(Monitor *monitor) {
    *monitor = (Monitor){
        .phase = "starting", .best = -1, .bound = -1, .owner = pthread_self(), .start = clock_seconds()};
}

void monitor_phase(Monitor *monitor, const char *phase, uint64_t total) {
    monitor->phase = phase;
    monitor->done = 0;
    monitor->total = total;
}

void monitor_advance(Monitor *monitor, uint64_t amount) {
    monitor->done += amount;
}

void monitor_notice(Monitor *monitor, const char *format, ...) {
    if (!monitor->on_notice) return;
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    monitor->on_notice(monitor->user, text);
}

bool monitor_poll(Monitor *monitor) {
    if (monitor->on_progress && pthread_equal(monitor->owner, pthread_self())) {
        const double now = clock_seconds();
        if (now >= monitor->next_progress) {
            monitor->next_progress = now + PROGRESS_INTERVAL;
            const Request request = monitor->on_progress(monitor->user, monitor);
            if (request == REQUEST_STOP) monitor->cancelled = true;
            if (request == REQUEST_SAVE) monitor->save_due = true;
        }
    }
    return !monitor->cancelled;
}
