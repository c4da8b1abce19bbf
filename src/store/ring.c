#include "store/ring.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

enum { PROBED_OPERATIONS = 64, PROBE_STACK = 128 * 1024, LONGEST_WAIT_MILLISECONDS = 250 };

/* Leaves 0 or an errno value in its argument. */
static void *try_ring(void *argument) {
    int *error = argument;
    struct io_uring ring;
    *error = -io_uring_queue_init(RING_ENTRIES, &ring, 0);
    if (*error) return NULL;
    uint64_t space[sizeof(struct io_uring_probe) / sizeof(uint64_t) + PROBED_OPERATIONS] = {0};
    struct io_uring_probe *probe = (void *)space;
    if (io_uring_register_probe(&ring, probe, PROBED_OPERATIONS) < 0 ||
        !io_uring_opcode_supported(probe, IORING_OP_READ))
        *error = EOPNOTSUPP;
    io_uring_queue_exit(&ring);
    return NULL;
}

/* On a thread of its own, so that a call which needs no ring has none to wait for at its end. */
static int probe_apart(void) {
    int error = 0;
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, PROBE_STACK);
    if (pthread_create(&thread, &attributes, try_ring, &error) == 0)
        pthread_join(thread, NULL);
    else
        try_ring(&error);
    pthread_attr_destroy(&attributes);
    return error;
}

static void note_refusal(Monitor *monitor) {
    if (!atomic_exchange(&monitor->reads.ring_is_refused, true))
        monitor_notice(monitor, "io_uring is refused here; reading with plain calls");
}

Status ring_probe(Context *context) {
    ReadLog *reads = &context->monitor->reads;
    if (context->io == IO_SYNC) return STATUS_OK;
    pthread_mutex_lock(&reads->lock);
    if (!reads->is_probed) reads->probe_error = probe_apart();
    reads->is_probed = true;
    const int error = reads->probe_error;
    pthread_mutex_unlock(&reads->lock);
    if (error && context->io == IO_URING)
        return FAIL_SYSTEM(context, error, "io_uring is refused here (--io sync does without it)");
    if (error) note_refusal(context->monitor);
    return STATUS_OK;
}

/* Every ring holds the writing end of one pipe, which is the last thing that the kernel lets go of. */
static void tie_to_pipe(ReadLog *reads, struct io_uring *ring) {
    pthread_mutex_lock(&reads->lock);
    if (!reads->has_pipe) reads->has_pipe = pipe2(reads->pipe, O_CLOEXEC) == 0;
    if (reads->has_pipe) (void)io_uring_register_files(ring, &reads->pipe[1], 1);
    pthread_mutex_unlock(&reads->lock);
}

bool ring_open(Context *context, struct io_uring *ring) {
    Monitor *monitor = context->monitor;
    if (context->io == IO_SYNC || monitor->reads.ring_is_refused) return false;
    if (io_uring_queue_init(RING_ENTRIES, ring, 0) < 0) {
        note_refusal(monitor);
        return false;
    }
    tie_to_pipe(&monitor->reads, ring);
    return true;
}

void rings_await_end(Monitor *monitor) {
    ReadLog *reads = &monitor->reads;
    if (!reads->has_pipe) return;
    close(reads->pipe[1]);
    struct pollfd hang_up = {.fd = reads->pipe[0]};
    while (poll(&hang_up, 1, LONGEST_WAIT_MILLISECONDS) < 0 && errno == EINTR) continue;
    close(reads->pipe[0]);
    reads->has_pipe = false;
}
