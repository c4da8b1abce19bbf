#include "api/job.h"

#include "api/budget.h"
#include "base/machine.h"
#include "store/ring.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const size_t BOOKKEEPING_BYTES = MIB;

const char *mis_version(void) {
    return MIS_VERSION;
}

mis_job *mis_new(void) {
    mis_job *job = calloc(1, sizeof *job);
    if (!job) return NULL;
    job->bookkeeping.memory_limit = BOOKKEEPING_BYTES;
    options_init(&job->bookkeeping, &job->options);
    job->results.arena = arena_open(&job->bookkeeping);
    job->error = "";
    job->context.monitor = &job->monitor;
    job->context.tmp_dir = job->tmp_dir;
    job->set_arena = arena_open(&job->context);
    pthread_mutex_init(&job->listener.lock, NULL);
    return job;
}

void mis_free(mis_job *job) {
    if (!job) return;
    job_drop_graph(job);
    results_clear(&job->results);
    arena_close(&job->options.arena);
    pthread_mutex_destroy(&job->listener.lock);
    free(job);
}

const char *mis_error(const mis_job *job) {
    return job->error;
}

mis_status mis_set(mis_job *job, const char *name, const char *value) {
    context_recover(&job->bookkeeping);
    job->error = job->bookkeeping.message;
    const Status status = options_set(&job->options, name ? name : "", value);
    if (status != STATUS_RESOURCE) return (mis_status)status;
    job->error = "the options take more than 1 MiB";
    return MIS_RESOURCE;
}

void mis_on_progress(mis_job *job, mis_request (*callback)(void *user, const mis_progress *progress),
                     void *user) {
    job->listener.on_progress = callback;
    job->listener.progress_user = user;
}

void mis_on_notice(mis_job *job, void (*callback)(void *user, const char *text), void *user) {
    job->listener.on_notice = callback;
    job->listener.notice_user = user;
}

double job_seconds(const mis_job *job) {
    return clock_seconds() - job->start;
}

static double in_users_unit(const mis_job *job, Weight stored) {
    return stored < 0 ? NAN : scale_real(job->scale, stored);
}

static Request relay_progress(void *user, const Monitor *monitor) {
    mis_job *job = user;
    Listener *listener = &job->listener;
    if (listener->on_progress) {
        const mis_progress progress = {.phase = monitor->phase,
                                       .done = monitor->done,
                                       .total = monitor->total,
                                       .best = monitor->best,
                                       .bound = monitor->bound,
                                       .seconds = job_seconds(job),
                                       .time_limit = job->options.time_limit,
                                       .real_best = in_users_unit(job, monitor->best),
                                       .real_bound = in_users_unit(job, monitor->bound)};
        pthread_mutex_lock(&listener->lock);
        const mis_request request = listener->on_progress(listener->progress_user, &progress);
        pthread_mutex_unlock(&listener->lock);
        listener->wants_stop |= request == MIS_STOP;
        listener->wants_save |= request == MIS_SAVE;
    }
    if (listener->wants_stop) return REQUEST_STOP;
    return listener->wants_save || clock_seconds() >= job->save_at ? REQUEST_SAVE : REQUEST_CONTINUE;
}

/* A call gives the same notice only once. */
static void relay_notice(void *user, const char *text) {
    Listener *listener = &((mis_job *)user)->listener;
    pthread_mutex_lock(&listener->lock);
    bool is_new = true;
    for (size_t i = 0; i < listener->notice_count; i++) is_new &= strcmp(listener->notices[i], text) != 0;
    if (is_new && listener->notice_count < KEPT_NOTICES)
        snprintf(listener->notices[listener->notice_count++], MESSAGE_CAPACITY, "%s", text);
    if (is_new && listener->on_notice) listener->on_notice(listener->notice_user, text);
    pthread_mutex_unlock(&listener->lock);
}

void job_begin(mis_job *job) {
    job->start = clock_seconds() - job->options.elapsed;
    job->options.elapsed = 0;
    job->save_at = INFINITY;
    job->listener.notice_count = 0;
    job->listener.wants_stop = job->listener.wants_save = false;
    job->scale = (WeightScale){0};
    results_clear(&job->results);

    const uint64_t scratch_held = job->monitor.scratch_bytes;
    monitor_init(&job->monitor);
    job->monitor.scratch_bytes = job->monitor.peak_scratch_bytes = scratch_held;
    job->monitor.on_progress = relay_progress;
    job->monitor.on_notice = relay_notice;
    job->monitor.user = job;

    /* Until the budget is known, there is room for the small steps that find it out. */
    context_recover(&job->context);
    job->context.memory_limit = SIZE_MAX / 2;
    job->context.threads = 1;
    job->context.io = (IoMode)job->options.io;
    job->context.drop_cache = job->options.drop_cache;
    job->memory_cap = 0;
}

/* Says by which way most of the graph's bytes came. */
static void add_reads(Results *results, const ReadLog *reads) {
    static const char *const NAMES[READ_WAYS] = {
        [READ_MAPPED] = "mapped", [READ_BUFFERED] = "buffered", [READ_DIRECT] = "direct"};
    uint64_t total = 0;
    size_t commonest = 0;
    for (size_t way = 0; way < READ_WAYS; way++) {
        total += reads->bytes[way];
        if (reads->bytes[way] > reads->bytes[commonest]) commonest = way;
    }
    results_add_text(results, "reads", total ? NAMES[commonest] : "none");
    results_add_integer(results, "bytes_read", total);
}

static void add_costs(mis_job *job) {
    Results *results = &job->results;
    results_add_text(results, "io",
                     job->context.io == IO_SYNC || job->monitor.reads.ring_is_refused ? "sync" : "uring");
    add_reads(results, &job->monitor.reads);
    results_add_integer(results, "threads", job->context.threads);
    results_add_integer(results, "memory_bytes", job->memory_cap);
    results_add_real(results, "seconds", job_seconds(job));
    results_add_integer(results, "peak_rss_bytes", machine_peak_rss());
    results_add_integer(results, "peak_scratch_bytes", job->monitor.peak_scratch_bytes);
}

mis_status job_end(mis_job *job, Status status) {
    rings_await_end(&job->monitor);
    job->error = status == STATUS_OK ? "" : job->context.message;
    if (status != STATUS_OK) {
        results_add_integer(&job->results, "status", status);
        results_add_text(&job->results, "error", job->error);
    }
    add_costs(job);
    for (size_t i = 0; i < job->listener.notice_count; i++)
        results_add_text(&job->results, results_key("notices", i, NULL).text, job->listener.notices[i]);
    return (mis_status)status;
}

Status job_budget(mis_job *job, size_t least) {
    /* Reading the limits takes longer than solving a small graph, so calls in quick succession share them. */
    static const double LIMITS_LAST_SECONDS = 1;
    if (clock_seconds() >= job->group_limits_expire) {
        job->group_limits = machine_group_limits("");
        job->group_limits_expire = clock_seconds() + LIMITS_LAST_SECONDS;
    }
    const StoreHeader *graph = &job->store.header;
    job->context.pages.avoids_huge_pages = job->format && graph->vertices + graph->arcs <= TINY_GRAPH;
    return budget_apply(&job->context, &job->options, job->group_limits, job->store_bytes + least,
                        &job->memory_cap);
}

void job_drop_set(mis_job *job) {
    arena_close(&job->set_arena);
    job->set = NULL;
}

void job_drop_graph(mis_job *job) {
    job_drop_set(job);
    store_close(&job->store);
    job->store = (Store){0};
    job->store_bytes = 0;
    job->report = (ImportReport){0};
    job->source[0] = '\0';
    job->format = NULL;
}

Status job_new_set(mis_job *job) {
    job_drop_set(job);
    job->set = bits_allocate(&job->set_arena, job->store.header.vertices);
    return job->set_arena.status;
}

bool mis_contains(const mis_job *job, uint32_t vertex) {
    return job->set && vertex < job->store.header.vertices && bits_has(job->set, vertex);
}

int64_t mis_integer(const mis_job *job, const char *key) {
    const Result *result = results_find(&job->results, key);
    return result ? (int64_t)result->integer : -1;
}

double mis_real(const mis_job *job, const char *key) {
    const Result *result = results_find(&job->results, key);
    return result ? result->real : -1;
}

const char *mis_text(const mis_job *job, const char *key) {
    const Result *result = results_find(&job->results, key);
    return result ? result->text : NULL;
}

const char *mis_json(mis_job *job) {
    return results_json(&job->results);
}
