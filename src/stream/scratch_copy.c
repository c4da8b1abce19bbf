#include "stream/scratch_copy.h"

#include "scan/load.h"
#include "store/section.h"
#include "store/writer.h"
#include "stream/sample.h"

/* What a part is expected to write, so that as a rule it fits the writer's buffer. */
static const double PART_BYTES = SINK_BUFFER / 2.0;

/* A copy pays once no more than this share of the arcs, or of the vertices, is live. */
static const double PAYING_SHARE = 0.6;

typedef struct {
    StoredTask *task;
    Numbering numbering;
    Vertex *buffers;
    size_t parts;
} Shrinking;

static Status copy_part(void *state, size_t part, unsigned worker, ListSink *sink) {
    const Shrinking *shrinking = state;
    const StoredTask *task = shrinking->task;
    monitor_advance(task->context->monitor, 1);
    if (effort_is_interrupted(task->effort)) return STATUS_CANCELLED;
    Scanner *scanner = task->pool->scanners[worker];
    const VertexRange range = store_split(task->store, store_all(task->store), part, shrinking->parts);
    scanner_seek(scanner, range, task->alive);
    Vertex *buffer = shrinking->buffers + (size_t)worker * PIECE_CAPACITY;
    for (Vertex v, local = numbering_rank(&shrinking->numbering, range.begin); scanner_next(scanner, &v);
         local++)
        for (Piece piece; scanner_piece(scanner, &piece);) {
            piece = numbering_translate(&shrinking->numbering, piece, buffer);
            TRY(sink_add(sink, local, piece.at, piece.size));
        }
    return scanner_status(scanner);
}

static Status copy_weights(const StoredTask *task, SectionReader *reader, StoreWriter *writer) {
    TRY(writer_add_bytes(writer, SECTION_WEIGHTS, "", 0));
    FOR_BITS (v, task->alive, 0, stored_vertices(task)) {
        Weight weight;
        TRY(section_weight(reader, v, &weight));
        TRY(writer_add_weight(writer, weight));
    }
    return STATUS_OK;
}

static Status copy_live_part(StoredTask *task, ArcCount live_arcs, Arena *arena, StoreWriter *writer) {
    const StoreHeader *header = &task->store->header;
    const double bytes = (double)header->blocks_end * (double)live_arcs / (double)(header->arcs + 1) +
                         4.0 * stored_live_vertices(task);
    Shrinking shrinking = {.task = task, .parts = pass_parts(task->pool) + (size_t)(bytes / PART_BYTES)};
    shrinking.buffers = ARENA_ARRAY(arena, Vertex, (size_t)task->pool->workers * PIECE_CAPACITY);
    TRY(numbering_build(arena, store_all(task->store), task->alive, &shrinking.numbering));
    monitor_phase(task->context->monitor, "shrinking", shrinking.parts);
    TRY(writer_add_parts(writer, shrinking.parts, copy_part, &shrinking));
    TRY(writer_end_lists(writer, shrinking.numbering.count));
    effort_spend(task->effort, stored_pass_work(task) + writer_header(writer)->arcs);
    if (!task->weighted) return STATUS_OK;
    SectionReader reader;
    TRY(section_open(task->context, task->store, SECTION_WEIGHTS, &reader));
    return arena_finish(&reader.arena, copy_weights(task, &reader, writer));
}

static Status write_copy(StoredTask *task, ArcCount live_arcs, Store *copy) {
    StoreWriter *writer;
    TRY(writer_open(task->context, NULL, &writer));
    Arena arena = arena_open(task->context);
    const Status status = arena_finish(&arena, copy_live_part(task, live_arcs, &arena, writer));
    return writer_finish(writer, status, "the shrunken scratch graph", copy);
}

static bool has_room_to_copy(const StoredTask *task) {
    const unsigned threads = task->context->threads;
    const size_t writing = writer_bytes(threads) + load_bytes(stored_vertices(task), threads),
                 moving = 2 * bits_bytes(stored_vertices(task)) + MIB;
    return MAX(writing, moving) <= memory_available(task->context);
}

Status move_to_scratch_copy(StoredTask *task, ArcCount live_arcs) {
    Context *context = task->context;
    if (context->monitor->scratch_has_failed || !has_room_to_copy(task)) return STATUS_OK;
    Store copy;
    const Status status = write_copy(task, live_arcs, &copy);
    if (status == STATUS_OK) return stored_move_to_copy(task, &copy);
    if (status == STATUS_RESOURCE) {
        monitor_notice(context->monitor, "going on without scratch graphs, more slowly: %s",
                       context->message);
        context->monitor->scratch_has_failed = true;
        context_recover(context);
    }
    return status == STATUS_BAD_INPUT ? status : STATUS_OK;
}

Status move_to_scratch_copy_if_it_pays(StoredTask *task) {
    if (!stored_is_running(task)) return STATUS_OK;
    ListSample sample;
    TRY(sample_lists(task, &sample));
    const bool pays = (double)sample.live_arcs < PAYING_SHARE * (double)task->store->header.arcs ||
                      stored_live_vertices(task) < PAYING_SHARE * stored_vertices(task);
    return pays ? move_to_scratch_copy(task, sample.live_arcs) : STATUS_OK;
}

Status hold_scratch_copy(StoredTask *task, size_t spare, Holding holding) {
    Store *copy = &task->copy;
    if (!task->kept || copy->held) return STATUS_OK;
    const size_t available = memory_available(task->context),
                 room = available - MIN(available, spare + 64 * KIB);
    Status status = STATUS_OK;
    if (holding == HOLD_WHAT_FITS || room >= copy->header.blocks_end) {
        scanner_pool_attach(task->pool, NULL);
        status = store_hold(&copy->arena, copy, room);
        scanner_pool_attach(task->pool, copy);
    }
    if (!store_is_held_whole(copy) && store_passes_cache(task->context, copy)) store_evict(copy);
    return status;
}
