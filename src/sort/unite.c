#include "sort/unite.h"

#include "sort/compact.h"
#include "sort/merger.h"
#include "sort/plan.h"

#include <string.h>

/* A step of gathering adds two stretches at most. */
enum { GATHER_STEP = 2 * SEGMENT_ARCS, GATHER_CAPACITY = 2 * GATHER_STEP, LEAST_FAN_IN = 4 };

typedef struct {
    Merger forward, backward;
    ArcCount gathered, shared; /* distinct arcs, and those of them found in both directions */
    uint64_t loops;
    Vertex neighbours[GATHER_CAPACITY];
} Worker;

typedef struct {
    Context *context;
    MergePlan plan;
    Worker *workers;
    unsigned threads;
} Union;

size_t unite_least_bytes(void) {
    return compaction_least_bytes();
}

static Vertex *take_all(Merger *merger, Vertex *out) {
    const Stretch head = merger->head;
    /* Without locality most stretches are short, and a copy of fixed size spares them a branch. */
    if (head.size <= MERGER_READABLE)
        memcpy(out, head.targets, MERGER_READABLE * sizeof *out);
    else
        memcpy(out, head.targets, head.size * sizeof *out);
    merger_advance(merger);
    return out + head.size;
}

static void take_until(Merger *merger, const Vertex *rest) {
    merger->head.size -= (uint32_t)(rest - merger->head.targets);
    merger->head.targets = rest;
    if (merger->head.size == 0) merger_advance(merger);
}

/* Merges the two heads until one of them ends. */
static Vertex *take_both(Worker *worker, Vertex *out) {
    const Vertex *a = worker->forward.head.targets, *const a_end = a + worker->forward.head.size;
    const Vertex *b = worker->backward.head.targets, *const b_end = b + worker->backward.head.size;
    ArcCount shared = 0;
    while (a < a_end && b < b_end) {
        if (*a < *b) {
            *out++ = *a++;
        } else if (*b < *a) {
            *out++ = *b++;
        } else {
            *out++ = *a++;
            b++;
            shared++;
        }
    }
    worker->shared += shared;
    take_until(&worker->forward, a);
    take_until(&worker->backward, b);
    return out;
}

static bool precedes(Stretch a, Stretch b) {
    return a.targets[a.size - 1] < b.targets[0];
}

/* Collects v's next neighbours, all of them unless there are thousands, and returns how many. */
static size_t gather(Worker *worker, Vertex v) {
    Merger *forward = &worker->forward, *backward = &worker->backward;
    Vertex *out = worker->neighbours;
    while (out - worker->neighbours <= GATHER_CAPACITY - GATHER_STEP) {
        const bool has_forward = forward->head.from == v, has_backward = backward->head.from == v;
        if (has_backward && (!has_forward || precedes(backward->head, forward->head)))
            out = take_all(backward, out);
        else if (has_backward)
            out = take_both(worker, out);
        else if (has_forward)
            out = take_all(forward, out);
        else
            break;
    }
    return (size_t)(out - worker->neighbours);
}

static size_t drop_loop(Worker *worker, Vertex v, size_t count) {
    Vertex *neighbours = worker->neighbours;
    const size_t at = first_at_least(neighbours, count, v);
    if (at == count || neighbours[at] != v) return count;
    memmove(neighbours + at, neighbours + at + 1, (count - at - 1) * sizeof *neighbours);
    worker->loops++;
    return count - 1;
}

/* A worker gets its parts in ascending order, so its mergers only ever move on. */
static Status write_part(void *state, size_t part, unsigned thread, ListSink *sink) {
    const Union *job = state;
    Worker *worker = &job->workers[thread];
    const VertexRange range = {job->plan.borders[part], job->plan.borders[part + 1]};
    merger_skip_to(&worker->forward, range.begin);
    merger_skip_to(&worker->backward, range.begin);
    Vertex reported = range.begin;
    for (Vertex v; (v = MIN(worker->forward.head.from, worker->backward.head.from)) < range.end;) {
        const ArcCount shared = worker->shared;
        size_t count = gather(worker, v);
        worker->gathered += count;
        /* A loop is its own reverse. */
        if (worker->shared > shared) count = drop_loop(worker, v, count);
        TRY(sink_add(sink, v, worker->neighbours, count));
        if (v - reported < SEGMENT_ARCS) continue;
        monitor_advance(job->context->monitor, v - reported);
        reported = v;
    }
    monitor_advance(job->context->monitor, range.end - reported);
    TRY(worker->forward.status);
    return worker->backward.status;
}

/* How many runs each of `threads` workers can read at once. A tenth of the memory is left for the plan. */
static size_t fan_in_of(size_t memory, unsigned threads) {
    const size_t share = memory / 10 * 9 / threads, fixed = sizeof(Worker) + merger_bytes(0);
    return share > fixed ? merger_fan_in(share - fixed) : 0;
}

static Status limit_runs(Context *context, RunSet sets[DIRECTIONS], size_t memory, size_t fan_in) {
    size_t runs[DIRECTIONS];
    for (size_t i = 0; i < DIRECTIONS; i++) {
        Arena arena = arena_open(context);
        RunGroups all;
        TRY(arena_finish(&arena, run_set_group(&arena, &sets[i], run_set_all(&sets[i]), SIZE_MAX, &all)));
        runs[i] = all.runs;
    }
    while (runs[FORWARD] + runs[BACKWARD] > fan_in) {
        const size_t larger = runs[FORWARD] > runs[BACKWARD] ? FORWARD : BACKWARD;
        TRY(run_set_compact(context, &sets[larger], memory, fan_in / 2, &runs[larger]));
    }
    return STATUS_OK;
}

static Status open_workers(Arena *arena, const RunSet sets[DIRECTIONS], Union *job) {
    RunGroups runs[DIRECTIONS];
    for (size_t i = 0; i < DIRECTIONS; i++)
        TRY(run_set_group(arena, &sets[i], run_set_all(&sets[i]), 1, &runs[i]));
    job->workers = ARENA_ARRAY(arena, Worker, job->threads);
    if (!job->workers) return arena->status;
    for (unsigned i = 0; i < job->threads; i++) {
        TRY(merger_open(arena, &sets[FORWARD], &runs[FORWARD], &job->workers[i].forward));
        TRY(merger_open(arena, &sets[BACKWARD], &runs[BACKWARD], &job->workers[i].backward));
    }
    return STATUS_OK;
}

static Status write_lists(Arena *arena, RunSet sets[DIRECTIONS], Vertex vertices, size_t memory,
                          StoreWriter *writer, bool *is_symmetric) {
    Context *context = arena->context;
    /* The writer runs parts on all of the context's threads, but a lone part on just one. */
    Union job = {.context = context,
                 .threads = fan_in_of(memory, context->threads) >= LEAST_FAN_IN ? context->threads : 1};
    TRY(limit_runs(context, sets, memory, fan_in_of(memory, job.threads)));
    TRY(plan_merge(arena, sets, DIRECTIONS, vertices, job.threads, memory, &job.plan));
    job.threads = (unsigned)MIN(job.threads, job.plan.parts);
    TRY(open_workers(arena, sets, &job));
    monitor_phase(context->monitor, "writing the graph", vertices);
    TRY(writer_add_parts(writer, job.plan.parts, write_part, &job));

    *is_symmetric = true;
    writer_header(writer)->self_loops = 0;
    for (const Worker *worker = job.workers; worker < job.workers + job.threads; worker++) {
        *is_symmetric &= worker->shared == worker->gathered;
        writer_header(writer)->self_loops += worker->loops;
    }
    return writer_end_lists(writer, vertices);
}

Status unite_runs(Context *context, RunSet sets[DIRECTIONS], Vertex vertices, size_t memory,
                  StoreWriter *writer, bool *is_symmetric) {
    Arena arena = arena_open(context);
    return arena_finish(&arena, write_lists(&arena, sets, vertices, memory, writer, is_symmetric));
}
