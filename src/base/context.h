/* What every library call is given: a memory budget, threads, I/O settings and a place for its error. */
#pragma once

#include "base/monitor.h"
#include "base/pages.h"

#include <stdatomic.h>

/* The failures' values are the commands' exit statuses. */
typedef enum {
    STATUS_OK = 0,
    STATUS_USAGE = 2,
    STATUS_BAD_INPUT = 3,
    STATUS_RESOURCE = 4,
    STATUS_CANCELLED = 5
} Status;

typedef enum { IO_AUTO, IO_URING, IO_SYNC } IoMode;

enum { MESSAGE_CAPACITY = 1024, MAX_THREADS = 256 };

typedef struct Context {
    size_t memory_limit; /* for counted allocations; the process's own footprint is already taken off */
    unsigned threads;
    const char *tmp_dir;
    IoMode io;
    bool drop_cache;
    uint64_t cache_limit; /* the most that the page cache can hold for this process; 0 if unknown */
    Monitor *monitor;     /* never NULL; shared with every forked context */

    struct Context *root; /* NULL unless forked; the root's pages serve all */
    PagePool pages;
    atomic_size_t memory_used;
    atomic_bool failed; /* the first failure's message is kept, whichever thread had it */
    char message[MESSAGE_CAPACITY];
} Context;

/* Returns from the calling function if `call` fails. */
#define TRY(call)                                                                                            \
    do {                                                                                                     \
        const Status try_status = (call);                                                                    \
        if (try_status != STATUS_OK) return try_status;                                                      \
    } while (0)

void context_set_message(Context *context, int error_number, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Records a message and yields `status`: return FAIL(context, STATUS_BAD_INPUT, "%s: empty", path). */
#define FAIL(context, status, ...) (context_set_message(context, 0, __VA_ARGS__), (Status)(status))

/* A resource failure whose message ends with the text of an errno value. */
#define FAIL_SYSTEM(context, error_number, ...)                                                              \
    (context_set_message(context, error_number, __VA_ARGS__), STATUS_RESOURCE)

/* Forgets a failure that the caller has dealt with. */
void context_recover(Context *context);

/* Shows progress, and fails with STATUS_CANCELLED once the user has asked to stop. Any thread may call it. */
Status context_poll(Context *context);

/* Gives `child` a budget of its own out of the parent's. Concurrent tasks that size their work by
 * memory_available() each need one, or their results would depend on timing. */
Status context_fork(Context *parent, size_t memory, unsigned threads, Context *child);

/* Takes the child's budget back, passes its message on if `status` is a failure, and returns `status`. */
Status context_join(Context *parent, const Context *child, Status status);
