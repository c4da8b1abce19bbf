/* Starts and ends io_uring rings, so that they leave no trace in the program that calls the library. */
#pragma once

#include "base/context.h"

#include <liburing.h>

enum { RING_ENTRIES = 64 }; /* small enough for a locked-memory limit of 64 KiB */

/* Tries a ring, once in a call. A refusal fails under IO_URING, and is a notice under IO_AUTO. */
Status ring_probe(Context *context);

/* False if plain calls must do the work. */
bool ring_open(Context *context, struct io_uring *ring);

/* Returns when the kernel has finished with all rings that the call has closed. Until then it may interrupt
 * the threads that used them, which makes calls such as epoll_wait fail with EINTR. */
void rings_await_end(Monitor *monitor);
