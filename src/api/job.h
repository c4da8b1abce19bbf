/* What stands behind the public handle, and the steps that the public calls share. */
#pragma once

#include "api/options.h"
#include "api/results.h"
#include "base/bits.h"
#include "base/machine.h"
#include "groups/degrees.h"

#include <limits.h>

enum { KEPT_NOTICES = 16 };

/* Up to so many vertices and arcs together, the fixed costs of a call outweigh its work. */
enum { TINY_GRAPH = 4096 };

/* What passes between the user's callbacks and the running call. */
typedef struct {
    pthread_mutex_t lock; /* held during either callback */
    mis_request (*on_progress)(void *user, const mis_progress *progress);
    void (*on_notice)(void *user, const char *text);
    void *progress_user, *notice_user;
    char notices[KEPT_NOTICES][MESSAGE_CAPACITY];
    size_t notice_count;
    bool wants_stop, wants_save;
} Listener;

struct mis_job {
    /* Options and results have a budget apart, so that the length of a path cannot change a search. */
    Context bookkeeping;
    Options options;
    Results results;
    const char *error;

    Context context;
    Monitor monitor;
    Listener listener;
    double start;      /* of the running call, on clock_seconds() */
    double save_at;    /* when to ask the solver for its set; INFINITY for never */
    WeightScale scale; /* of the running call's sets and bounds */
    uint64_t memory_cap;
    GroupLimits group_limits;
    double group_limits_expire;
    char tmp_dir[PATH_MAX];

    Store store;
    size_t store_bytes;         /* what the open store takes of the budget */
    char source[PATH_MAX];      /* the graph's path, or empty for one built from arrays */
    const char *format;         /* NULL while there is no graph */
    ImportReport report;        /* how it was read */
    WholeDegrees whole_degrees; /* if it has implicit edges */

    Arena set_arena;
    Bits *set; /* in the problem's own terms; NULL while there is none */
};

/* Every working call is: job_begin(job); return job_end(job, the work). */
void job_begin(mis_job *job);
mis_status job_end(mis_job *job, Status status);

double job_seconds(const mis_job *job);

/* Applies the options' limits, for work that needs `least` bytes beside the open store. */
Status job_budget(mis_job *job, size_t least);

void job_drop_set(mis_job *job);
void job_drop_graph(mis_job *job);

/* Replaces the job's set by an empty one. */
Status job_new_set(mis_job *job);
