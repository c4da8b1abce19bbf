#include "base/parallel.h"

#include <pthread.h>
#include <time.h>

static const size_t WORKER_STACK = 512 * KIB;
static const long JOIN_POLL_NANOSECONDS = 50000000, NANOSECONDS = 1000000000;

typedef struct {
    ParallelJob *job;
    void *state;
    size_t count;
    atomic_size_t next_job;
    atomic_uint assistants;
    _Atomic Status status;
} Team;

static void work(Team *team, unsigned worker) {
    for (size_t job; team->status == STATUS_OK && (job = team->next_job++) < team->count;) {
        const Status status = team->job(team->state, job, worker);
        Status none = STATUS_OK;
        if (status != STATUS_OK) atomic_compare_exchange_strong(&team->status, &none, status);
    }
}

static void *assist(void *argument) {
    Team *team = argument;
    work(team, ++team->assistants);
    return NULL;
}

/* Only the calling thread hears the user's requests, so it keeps listening while it waits. */
static void join(Context *context, pthread_t thread) {
    struct timespec until;
    do {
        monitor_poll(context->monitor);
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += JOIN_POLL_NANOSECONDS;
        until.tv_sec += until.tv_nsec / NANOSECONDS;
        until.tv_nsec %= NANOSECONDS;
    } while (pthread_timedjoin_np(thread, NULL, &until) != 0);
}

Status parallel_for(Context *context, size_t count, ParallelJob *job, void *state) {
    Team team = {.job = job, .state = state, .count = count};
    const size_t wanted = MIN(count, MIN(context->threads, MAX_THREADS));
    pthread_t threads[MAX_THREADS];
    size_t started = 0;
    pthread_attr_t attributes;
    if (wanted > 1 && pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, WORKER_STACK);
        while (started + 1 < wanted && pthread_create(&threads[started], &attributes, assist, &team) == 0)
            started++;
        pthread_attr_destroy(&attributes);
    }
    work(&team, 0);
    while (started) join(context, threads[--started]);
    return team.status;
}
