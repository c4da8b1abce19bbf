/* The line between a running call and its user: progress and notices go out, requests come in. */
#pragma once

#include "base/types.h"

#include <pthread.h>
#include <stdatomic.h>

typedef enum { REQUEST_CONTINUE, REQUEST_STOP, REQUEST_SAVE } Request;

typedef enum { READ_MAPPED, READ_BUFFERED, READ_DIRECT, READ_WAYS } ReadWay;

/* How a call has read its stores, and what its rings share (store/ring.h). */
typedef struct {
    atomic_uint_least64_t bytes[READ_WAYS];
    atomic_bool ring_is_refused;
    pthread_mutex_t lock; /* for the rest */
    bool is_probed, has_pipe;
    int probe_error, pipe[2];
} ReadLog;

typedef struct Monitor Monitor;
struct Monitor {
    /* Both are optional. `on_progress` runs on the thread that called monitor_init, a few times a second;
     * `on_notice` may run on any thread. */
    Request (*on_progress)(void *user, const Monitor *monitor);
    void (*on_notice)(void *user, const char *text);
    void *user;

    const char *_Atomic phase;         /* a string literal */
    atomic_uint_least64_t done, total; /* of this phase; a total of 0 means unknown */
    _Atomic Weight best, bound;        /* negative until known */

    atomic_bool cancelled, save_due, scratch_has_failed;
    ReadLog reads;
    atomic_uint_least64_t scratch_bytes, peak_scratch_bytes;

    pthread_t owner;
    double start, next_progress;
};

void monitor_init(Monitor *monitor);
void monitor_phase(Monitor *monitor, const char *phase, uint64_t total);
void monitor_advance(Monitor *monitor, uint64_t amount);
void monitor_notice(Monitor *monitor, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Runs the progress callback if it is due. False once the user has asked to stop. */
bool monitor_poll(Monitor *monitor);

/* Monotonic, with an arbitrary origin. */
double clock_seconds(void);
