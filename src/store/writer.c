#include "store/writer.h"

#include "base/bytes.h"
#include "base/parallel.h"
#include "store/destination.h"
#include "store/layout.h"
#include "store/sink.h"

#include <assert.h>

/* A part's encoded bytes. Two for each thread let a worker start its next part while this one waits. */
typedef struct {
    uint8_t *bytes;
    size_t size;
    bool is_finished;
} PartSlot;

struct StoreWriter {
    Arena arena;
    Destination destination;
    StoreHeader header; /* `bytes` is the size so far */

    IndexEntry *index;
    uint64_t index_stride, blocks_since_entry;

    ListSink *sinks;
    PartSlot *slots;
    size_t slot_count;
    PartProducer *produce;
    void *producer_state;

    /* Only the thread that holds part `turn` appends to the file. */
    pthread_mutex_t lock;
    pthread_cond_t turn_passed;
    size_t turn;
    Status failure;

    SectionKind section; /* SECTION_KINDS before the first */
    size_t chunk_size;
    uint8_t chunk[SECTION_CHUNK + CHECKSUM_SIZE];
};

static size_t slots_for(unsigned threads) {
    return threads > 1 ? 2 * (size_t)threads : 1;
}

size_t writer_bytes(unsigned threads) {
    return sizeof(StoreWriter) + 2 * (size_t)OUTPUT_BUFFER + INDEX_CAPACITY * sizeof(IndexEntry) +
           threads * sizeof(ListSink) + slots_for(threads) * (SINK_BUFFER + 8 * KIB);
}

static Status append(StoreWriter *writer, const void *bytes, size_t size) {
    writer->header.bytes += size;
    return destination_write(&writer->destination, writer->header.bytes - size, bytes, size);
}

/* The index is thinned whenever it fills, so its size does not follow the graph's. */
static void index_block(StoreWriter *writer, const BlockHeader *block, uint64_t offset) {
    StoreHeader *header = &writer->header;
    if (writer->blocks_since_entry >= writer->index_stride && !(block->flags & BLOCK_CONTINUED)) {
        if (header->index_entries == INDEX_CAPACITY) {
            header->index_entries /= 2;
            writer->index_stride *= 2;
            for (size_t i = 0; i < header->index_entries; i++) writer->index[i] = writer->index[2 * i];
        }
        writer->index[header->index_entries++] = (IndexEntry){block->first, offset, header->arcs};
        writer->blocks_since_entry = 0;
    }
    writer->blocks_since_entry++;
    header->arcs += block->arcs;
}

static Status append_blocks(StoreWriter *writer, const uint8_t *bytes, size_t size) {
    BlockHeader block;
    for (size_t at = 0; at < size; at += BLOCK_HEADER_SIZE + block.stored_size) {
        block_parse_header(bytes + at, &block);
        index_block(writer, &block, writer->header.bytes + at);
    }
    return append(writer, bytes, size);
}

/* Waits until fewer than `lead` parts before this one are unwritten. */
static Status await_turn(StoreWriter *writer, size_t part, size_t lead) {
    pthread_mutex_lock(&writer->lock);
    while (writer->turn + lead <= part && writer->failure == STATUS_OK)
        pthread_cond_wait(&writer->turn_passed, &writer->lock);
    const Status status = writer->failure;
    pthread_mutex_unlock(&writer->lock);
    return status;
}

static Status drain(void *state, ListSink *sink) {
    TRY(await_turn(state, sink->part, 1));
    TRY(append_blocks(state, sink->buffer, sink->size));
    sink->size = 0;
    return STATUS_OK;
}

/* Parks the part. If it is the oldest, writes it and every finished one after it. */
static Status finish_part(StoreWriter *writer, size_t part, Status status) {
    pthread_mutex_lock(&writer->lock);
    writer->slots[part % writer->slot_count].is_finished = true;
    for (; status == STATUS_OK && writer->failure == STATUS_OK && part == writer->turn; part++) {
        PartSlot *slot = &writer->slots[part % writer->slot_count];
        if (!slot->is_finished) break;
        pthread_mutex_unlock(&writer->lock);
        status = append_blocks(writer, slot->bytes, slot->size);
        pthread_mutex_lock(&writer->lock);
        slot->is_finished = false;
        writer->turn++;
    }
    if (writer->failure == STATUS_OK) writer->failure = status;
    pthread_cond_broadcast(&writer->turn_passed);
    pthread_mutex_unlock(&writer->lock);
    return status;
}

static Status write_part(void *state, size_t part, unsigned worker) {
    StoreWriter *writer = state;
    TRY(await_turn(writer, part, writer->slot_count));
    PartSlot *slot = &writer->slots[part % writer->slot_count];
    ListSink *sink = &writer->sinks[worker];
    sink->buffer = slot->bytes;
    sink->size = 0;
    sink->part = part;
    sink->packer.plain_blocks = 0; /* a part's bytes must not depend on which thread had the one before */
    sink->drain = drain;
    sink->state = writer;
    Status status = writer->produce(writer->producer_state, part, worker, sink);
    if (status == STATUS_OK) status = sink_flush(sink);
    slot->size = sink->size;
    return finish_part(writer, part, status);
}

Status writer_add_parts(StoreWriter *writer, size_t parts, PartProducer *produce, void *state) {
    writer->produce = produce;
    writer->producer_state = state;
    writer->turn = 0;
    return parallel_for(writer->arena.context, parts, write_part, writer);
}

Status writer_open(Context *context, const char *path, StoreWriter **writer) {
    *writer = NULL;
    Arena arena = arena_open(context);
    const size_t slot_count = slots_for(context->threads);
    StoreWriter *opened = ARENA_ARRAY(&arena, StoreWriter, 1);
    IndexEntry *index = ARENA_ARRAY(&arena, IndexEntry, INDEX_CAPACITY);
    ListSink *sinks = ARENA_ARRAY(&arena, ListSink, context->threads);
    PartSlot *slots = ARENA_ARRAY(&arena, PartSlot, slot_count);
    for (size_t i = 0; slots && i < slot_count; i++)
        slots[i].bytes = ARENA_ARRAY(&arena, uint8_t, SINK_BUFFER);
    if (arena.status != STATUS_OK) return arena_finish(&arena, arena.status);
    index[0].offset = HEADER_SIZE;
    *opened = (StoreWriter){.arena = arena,
                            .header = {.bytes = HEADER_SIZE, .index_entries = 1},
                            .index = index,
                            .index_stride = 1,
                            .sinks = sinks,
                            .slots = slots,
                            .slot_count = slot_count,
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .turn_passed = PTHREAD_COND_INITIALIZER,
                            .section = SECTION_KINDS};
    const Status status = destination_open(context, path, &opened->destination);
    if (status != STATUS_OK) return arena_finish(&arena, status);
    *writer = opened;
    return STATUS_OK;
}

Status writer_end_lists(StoreWriter *writer, Vertex vertices) {
    StoreHeader *header = &writer->header;
    header->vertices = vertices;
    header->blocks_end = header->bytes;
    for (size_t i = 0; i < (writer->slot_count + 1) / 2; i++) {
        header->fingerprint += writer->sinks[i].fingerprint;
        header->max_degree = MAX(header->max_degree, writer->sinks[i].max_degree);
    }
    uint8_t *bytes = writer->slots[0].bytes;
    for (size_t i = 0; i < header->index_entries; i++) {
        store32(bytes + i * INDEX_ENTRY_SIZE, writer->index[i].vertex);
        store64(bytes + i * INDEX_ENTRY_SIZE + 4, writer->index[i].offset);
        store64(bytes + i * INDEX_ENTRY_SIZE + 12, writer->index[i].arcs_before);
    }
    seal(bytes, index_stored_size(header) - CHECKSUM_SIZE, header->bytes);
    return append(writer, bytes, index_stored_size(header));
}

static Status flush_chunk(StoreWriter *writer) {
    const size_t size = writer->chunk_size;
    if (!size) return STATUS_OK;
    writer->chunk_size = 0;
    seal(writer->chunk, size, writer->header.bytes);
    return append(writer, writer->chunk, size + CHECKSUM_SIZE);
}

Status writer_add_bytes(StoreWriter *writer, SectionKind kind, const void *bytes, size_t size) {
    SectionPlace *place = &writer->header.sections[kind];
    if (kind != writer->section) {
        assert(writer->header.blocks_end && !place->offset);
        TRY(flush_chunk(writer));
        writer->section = kind;
        place->offset = writer->header.bytes;
    }
    place->size += size;
    for (size_t done = 0; done < size;) {
        const size_t part = MIN(size - done, SECTION_CHUNK - writer->chunk_size);
        memcpy(writer->chunk + writer->chunk_size, (const uint8_t *)bytes + done, part);
        writer->chunk_size += part;
        done += part;
        if (writer->chunk_size == SECTION_CHUNK) TRY(flush_chunk(writer));
    }
    return STATUS_OK;
}

static Status add_word(StoreWriter *writer, SectionKind kind, uint64_t word) {
    uint8_t bytes[sizeof word];
    store64(bytes, word);
    return writer_add_bytes(writer, kind, bytes, sizeof bytes);
}

Status writer_add_id(StoreWriter *writer, uint64_t id) {
    return add_word(writer, SECTION_IDS, id);
}

Status writer_add_weight(StoreWriter *writer, Weight weight) {
    writer->header.total_weight += weight;
    return add_word(writer, SECTION_WEIGHTS, (uint64_t)weight);
}

Status writer_add_pair(StoreWriter *writer, SectionKind kind, Vertex v, uint64_t value) {
    uint8_t bytes[SECTION_PAIR_SIZE];
    store32(bytes, v);
    store64(bytes + sizeof v, value);
    return writer_add_bytes(writer, kind, bytes, sizeof bytes);
}

StoreHeader *writer_header(StoreWriter *writer) {
    return &writer->header;
}

static Status write_header(StoreWriter *writer) {
    TRY(flush_chunk(writer));
    uint8_t bytes[HEADER_SIZE];
    if (trailer_size(&writer->header)) {
        trailer_encode(&writer->header, bytes);
        TRY(append(writer, bytes, trailer_size(&writer->header)));
    }
    header_encode(&writer->header, bytes);
    return destination_write(&writer->destination, 0, bytes, sizeof bytes);
}

Status writer_finish(StoreWriter *writer, Status status, const char *name, Store *store) {
    if (status == STATUS_OK) status = write_header(writer);
    Destination destination = writer->destination;
    Arena arena = writer->arena;
    arena_close(&arena);
    return destination_finish(&destination, status, name, store);
}
