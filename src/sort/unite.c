#include "sort/unite.h"

#include "sort/ascending.h"
#include "sort/compact.h"
#include "sort/plan.h"

#include <assert.h>

/* A step of gathering adds two stretches at most. */
enum { GATHER_STEP = 2 * LONGEST_STRETCH, GATHER_CAPACITY = 2 * GATHER_STEP, REPORTED_VERTICES = 4096 };

typedef struct {
    Arena arena;
    ListReader *readers[DIRECTIONS]; /* NULL until the worker's first part */
    ArcCount gathered, shared;       /* distinct arcs, and those of them found in both directions */
    uint64_t loops;
    Vertex neighbours[GATHER_CAPACITY + VERTEX_STEP];
} UnionWorker;

typedef struct {
    Context *context;
    ListSource *const *sources;
    MergePlan plan;
    UnionWorker *workers;
    unsigned threads;
} Union;

enum { UNION_WORKER_BYTES = sizeof(UnionWorker) + 4 * KIB };

/* A tenth of the memory is left for the plan. */
static size_t share_of(size_t memory, unsigned threads) {
    return memory / 10 * 9 / threads;
}

size_t unite_least_bytes(size_t reader_bytes) {
    return MAX(UNION_WORKER_BYTES + reader_bytes, compaction_least_bytes()) / 9 * 10 + 2 * KIB;
}

static Vertex *take_all(ListReader *reader, Vertex *out) {
    const Stretch head = reader->head;
    copy_vertices(head.targets, head.size, out);
    reader->advance(reader);
    return out + head.size;
}

static void take_until(ListReader *reader, const Vertex *rest) {
    reader->head.size -= (uint32_t)(rest - reader->head.targets);
    reader->head.targets = rest;
    if (reader->head.size == 0) reader->advance(reader);
}

/* Merges the two heads until one of them ends. */
static Vertex *take_both(UnionWorker *worker, Vertex *out) {
    ListReader *forward = worker->readers[FORWARD], *backward = worker->readers[BACKWARD];
    const Vertex v = forward->head.from;
    const Vertex *a = forward->head.targets, *const a_end = a + forward->head.size;
    const Vertex *b = backward->head.targets, *const b_end = b + backward->head.size;
    ArcCount shared = 0, loops = 0;
    while (a < a_end && b < b_end) {
        if (*a < *b) {
            const size_t count = copy_below(a, (size_t)(a_end - a), *b, out);
            a += count;
            out += count;
        } else if (*b < *a) {
            const size_t count = copy_below(b, (size_t)(b_end - b), *a, out);
            b += count;
            out += count;
        } else {
            /* A loop is its own reverse, so it always comes this way. */
            const bool is_loop = *a == v;
            *out = *a++;
            b++;
            out += !is_loop;
            shared += !is_loop;
            loops += is_loop;
        }
    }
    worker->shared += shared;
    worker->loops += loops;
    take_until(forward, a);
    take_until(backward, b);
    return out;
}

/* Collects v's next neighbours, all of them unless there are thousands, and returns how many. */
static size_t gather(UnionWorker *worker, Vertex v) {
    ListReader *forward = worker->readers[FORWARD], *backward = worker->readers[BACKWARD];
    Vertex *out = worker->neighbours;
    while (out - worker->neighbours <= GATHER_CAPACITY - GATHER_STEP) {
        const bool has_forward = forward->head.from == v, has_backward = backward->head.from == v;
        if (!has_forward && !has_backward) break;
        out = has_forward && has_backward ? take_both(worker, out)
                                          : take_all(has_forward ? forward : backward, out);
    }
    return (size_t)(out - worker->neighbours);
}

/* A worker gets its parts in ascending order, so its readers only ever move on. */
static Status move_readers(const Union *job, UnionWorker *worker, VertexRange range) {
    for (size_t i = 0; i < DIRECTIONS; i++) {
        if (!worker->readers[i])
            TRY(job->sources[i]->open(job->sources[i], &worker->arena, &worker->readers[i]));
        worker->readers[i]->seek(worker->readers[i], range);
    }
    return STATUS_OK;
}

static Status write_part(void *state, size_t part, unsigned thread, ListSink *sink) {
    const Union *job = state;
    assert(thread < job->threads);
    UnionWorker *worker = &job->workers[thread];
    const VertexRange range = {job->plan.borders[part], job->plan.borders[part + 1]};
    TRY(move_readers(job, worker, range));
    const ListReader *forward = worker->readers[FORWARD], *backward = worker->readers[BACKWARD];
    Vertex reported = range.begin;
    for (Vertex v; (v = MIN(forward->head.from, backward->head.from)) != NO_VERTEX;) {
        const size_t count = gather(worker, v);
        worker->gathered += count;
        TRY(sink_add(sink, v, worker->neighbours, count));
        if (v - reported < REPORTED_VERTICES) continue;
        TRY(forward->status);
        TRY(backward->status);
        monitor_advance(job->context->monitor, v - reported);
        reported = v;
    }
    monitor_advance(job->context->monitor, range.end - reported);
    TRY(forward->status);
    return backward->status;
}

static size_t excess_of(const ListSource *source) {
    return source->reader_bytes - source->least_reader_bytes;
}

/* Shrinks the sources until a reader of each fits a worker's share. */
static Status fit_readers(ListSource *const sources[DIRECTIONS], size_t share, size_t memory) {
    const size_t spare = share - UNION_WORKER_BYTES - sources[FORWARD]->least_reader_bytes -
                         sources[BACKWARD]->least_reader_bytes;
    while (excess_of(sources[FORWARD]) + excess_of(sources[BACKWARD]) > spare) {
        const bool is_forward = excess_of(sources[FORWARD]) > excess_of(sources[BACKWARD]);
        ListSource *larger = sources[is_forward ? FORWARD : BACKWARD];
        const size_t others = MIN(excess_of(sources[is_forward ? BACKWARD : FORWARD]), spare / 2);
        TRY(larger->shrink(larger, larger->least_reader_bytes + spare - others, memory));
    }
    return STATUS_OK;
}

static void close_worker(UnionWorker *worker) {
    for (size_t i = 0; i < DIRECTIONS; i++)
        if (worker->readers[i] && worker->readers[i]->close) worker->readers[i]->close(worker->readers[i]);
    arena_close(&worker->arena);
}

/* The plan comes before any shrinking, whose outcome depends on the order in which threads wrote runs. */
static Status prepare(Arena *arena, Union *job, Vertex vertices, size_t memory) {
    const size_t least = unite_least_bytes(job->sources[FORWARD]->least_reader_bytes +
                                           job->sources[BACKWARD]->least_reader_bytes);
    assert(memory >= least);
    /* The writer runs parts on all of the context's threads, but a lone part on just one. */
    job->threads = memory / least >= job->context->threads ? job->context->threads : 1;
    TRY(plan_merge(arena, job->sources, vertices, job->threads, memory, &job->plan));
    job->threads = (unsigned)MIN(job->threads, job->plan.parts);
    TRY(fit_readers(job->sources, share_of(memory, job->threads), share_of(memory, 1)));
    job->workers = ARENA_ARRAY(arena, UnionWorker, job->threads);
    return arena->status;
}

Status unite_lists(Context *context, ListSource *const sources[DIRECTIONS], Vertex vertices, size_t memory,
                   StoreWriter *writer, bool *is_symmetric) {
    Arena arena = arena_open(context);
    Union job = {.context = context, .sources = sources};
    Status status = prepare(&arena, &job, vertices, memory);
    if (status != STATUS_OK) return arena_finish(&arena, status);
    for (unsigned i = 0; i < job.threads; i++) job.workers[i].arena = arena_open(context);
    monitor_phase(context->monitor, "writing the graph", vertices);
    status = writer_add_parts(writer, job.plan.parts, write_part, &job);

    *is_symmetric = true;
    writer_header(writer)->self_loops = 0;
    for (UnionWorker *worker = job.workers; worker < job.workers + job.threads; worker++) {
        *is_symmetric &= worker->shared == worker->gathered;
        writer_header(writer)->self_loops += worker->loops;
        close_worker(worker);
    }
    return arena_finish(&arena, status == STATUS_OK ? writer_end_lists(writer, vertices) : status);
}
