/* The caller fills batches in turn, and each full batch becomes runs on a thread of its own. There is one
 * batch for each thread, so filling and sorting together keep just that many busy. */
#include "sort/sorter.h"

#include "sort/radix.h"
#include "sort/run_source.h"
#include "sort/unite.h"

#include <assert.h>

/* Batches grow with the input: small graphs touch little memory and still use every thread, large ones make
 * few runs, and the last batch, which is sorted alone, is a small share of either. */
enum { BATCHES_PER_DOUBLING = 8 };

static const size_t SORTING_STACK = 256 * KIB;

typedef struct {
    ArcKey *space; /* the chunk's two arrays */
    size_t capacity;
    Chunk chunk;
    RunWriter writer;
    RunSet *sets;
    uint64_t positions[DIRECTIONS]; /* of its runs */
    pthread_t thread;
    bool is_running;
    Status status;
} Slot;

struct ArcSorter {
    Arena arena, slot_arena;
    size_t memory;
    RunSet sets[DIRECTIONS];
    Slot *slots[MAX_THREADS]; /* NULL until first used */
    size_t turn;              /* of the slot that is being filled, or will be next */
    Slot *filling;
    ArcCount arcs; /* in the batches handed over so far */
    bool is_symmetric;
};

enum {
    SORTER_BYTES = sizeof(ArcSorter) + 4 * KIB,
    SLOT_BYTES = sizeof(Slot) + 16 * KIB,
    LEAST_SLOT_BYTES = SLOT_BYTES + 2 * sizeof(ArcKey) * LEAST_CHUNK
};

size_t sorter_least_bytes(unsigned threads) {
    return SORTER_BYTES +
           threads * MAX((size_t)LEAST_SLOT_BYTES, unite_least_bytes(DIRECTIONS * run_source_least_bytes()));
}

static size_t slot_count(const ArcSorter *sorter) {
    const unsigned threads = MIN(sorter->arena.context->threads, MAX_THREADS);
    return MIN(threads, (sorter->memory - SORTER_BYTES) / LEAST_SLOT_BYTES);
}

static size_t batch_capacity(const ArcSorter *sorter) {
    const size_t slots = slot_count(sorter);
    const size_t fitting = ((sorter->memory - SORTER_BYTES) / slots - SLOT_BYTES) / (2 * sizeof(ArcKey));
    const ArcCount wanted = MIN(MOST_CHUNK, sorter->arcs / slots / BATCHES_PER_DOUBLING);
    size_t capacity = LEAST_CHUNK;
    while (2 * capacity <= wanted) capacity *= 2;
    return MIN(capacity, fitting);
}

static Status write_run(Slot *slot, size_t direction) {
    run_start(&slot->writer, &slot->sets[direction], slot->positions[direction]);
    for (const ArcKey *key = slot->chunk.keys, *end = key + slot->chunk.count; key < end; key++)
        run_add(&slot->writer, key_from(*key), key_to(*key), 0);
    return run_finish(&slot->writer);
}

/* The sort is stable, so the reversed arcs need sorting only by their new source. */
static Status write_runs(Slot *slot) {
    Chunk *chunk = &slot->chunk;
    chunk_sort_unique(chunk);
    TRY(write_run(slot, FORWARD));
    for (ArcKey *key = chunk->keys, *end = key + chunk->count; key < end; key++)
        *key = arc_key(key_to(*key), key_from(*key));
    chunk_sort(chunk, chunk_varying_bits(chunk) & arc_key(NO_VERTEX, 0));
    return write_run(slot, BACKWARD);
}

static void *run_slot(void *argument) {
    Slot *slot = argument;
    slot->status = write_runs(slot);
    return NULL;
}

static bool start_thread(Slot *slot) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return false;
    pthread_attr_setstacksize(&attributes, SORTING_STACK);
    slot->is_running = pthread_create(&slot->thread, &attributes, run_slot, slot) == 0;
    pthread_attr_destroy(&attributes);
    return slot->is_running;
}

static Status await(Slot *slot) {
    if (slot->is_running) pthread_join(slot->thread, NULL);
    slot->is_running = false;
    return slot->status;
}

/* Turns the batch that is being filled into runs. If the system refuses a thread, the caller's does it. */
static Status hand_over(ArcSorter *sorter, bool in_background) {
    Slot *slot = sorter->filling;
    sorter->filling = NULL;
    sorter->turn = (sorter->turn + 1) % slot_count(sorter);
    slot->sets = sorter->sets;
    /* In the order of the input, so that the forward runs of sorted input follow on. */
    for (size_t i = 0; i < DIRECTIONS; i++)
        slot->positions[i] = run_set_reserve(&sorter->sets[i], slot->chunk.count);
    sorter->arcs += slot->chunk.count;
    if (in_background && start_thread(slot)) return STATUS_OK;
    run_slot(slot);
    return slot->status;
}

static Status next_batch(ArcSorter *sorter) {
    Arena *arena = &sorter->slot_arena;
    if (sorter->filling) TRY(hand_over(sorter, slot_count(sorter) > 1));
    TRY(context_poll(arena->context));
    if (!sorter->slots[sorter->turn]) sorter->slots[sorter->turn] = ARENA_ARRAY(arena, Slot, 1);
    Slot *slot = sorter->slots[sorter->turn];
    if (!slot) return arena->status;
    TRY(await(slot));
    if (slot->capacity != batch_capacity(sorter)) {
        slot->capacity = batch_capacity(sorter);
        arena_free(arena, slot->space);
        slot->space = ARENA_ARRAY(arena, ArcKey, 2 * slot->capacity);
    }
    TRY(arena->status);
    slot->chunk.keys = slot->space;
    slot->chunk.spare = slot->space + slot->capacity;
    slot->chunk.count = 0;
    sorter->filling = slot;
    return STATUS_OK;
}

Status sorter_add(ArcSorter *sorter, const Arc *arcs, size_t count) {
    for (size_t done = 0, part; done < count; done += part) {
        if (!sorter->filling || sorter->filling->chunk.count == sorter->filling->capacity)
            TRY(next_batch(sorter));
        assert(sorter->filling);
        Chunk *chunk = &sorter->filling->chunk;
        part = MIN(count - done, sorter->filling->capacity - chunk->count);
        ArcKey *keys = chunk->keys + chunk->count;
        for (size_t i = 0; i < part; i++) keys[i] = arc_key(arcs[done + i].from, arcs[done + i].to);
        chunk->count += (uint32_t)part;
    }
    return STATUS_OK;
}

/* Waits for every thread, whatever fails, and returns the first failure. */
static Status release_slots(ArcSorter *sorter, Status status) {
    for (size_t i = 0; i < MAX_THREADS && sorter->slots[i]; i++) {
        const Status slot_status = await(sorter->slots[i]);
        if (status == STATUS_OK) status = slot_status;
        sorter->slots[i] = NULL;
    }
    return arena_finish(&sorter->slot_arena, status);
}

Status sorter_open(Context *context, size_t memory, ArcSorter **sorter) {
    *sorter = NULL;
    if (memory < sorter_least_bytes(1))
        return FAIL(context, STATUS_RESOURCE, "out of memory: raise --memory by at least %zuM",
                    (sorter_least_bytes(1) - memory) / MIB + 1);
    Arena arena = arena_open(context);
    ArcSorter *opened = ARENA_ARRAY(&arena, ArcSorter, 1);
    if (!opened) return arena.status;
    *opened = (ArcSorter){.arena = arena, .slot_arena = arena_open(context), .memory = memory};
    Status status = STATUS_OK;
    for (size_t i = 0; i < DIRECTIONS && status == STATUS_OK; i++)
        status = run_set_open(context, &opened->sets[i]);
    if (status == STATUS_OK)
        *sorter = opened;
    else
        sorter_close(opened);
    return status;
}

Status sorter_write(ArcSorter *sorter, Vertex vertices, StoreWriter *writer) {
    TRY(release_slots(sorter, sorter->filling ? hand_over(sorter, false) : STATUS_OK));
    RunSource runs[DIRECTIONS];
    for (size_t i = 0; i < DIRECTIONS; i++) TRY(run_source_open(&sorter->sets[i], &runs[i]));
    ListSource *const sources[DIRECTIONS] = {&runs[FORWARD].source, &runs[BACKWARD].source};
    return unite_lists(sorter->arena.context, sources, vertices, sorter->memory - SORTER_BYTES, writer,
                       &sorter->is_symmetric);
}

bool sorter_was_symmetric(const ArcSorter *sorter) {
    return sorter->is_symmetric;
}

void sorter_close(ArcSorter *sorter) {
    if (!sorter) return;
    release_slots(sorter, STATUS_OK);
    for (size_t i = 0; i < DIRECTIONS; i++) run_set_close(&sorter->sets[i]);
    Arena arena = sorter->arena;
    arena_close(&arena);
}
