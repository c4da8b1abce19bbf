/* The caller fills chunks in turn, and each full chunk becomes a forward and a backward run on a thread of
 * its own. There is one chunk for each thread, so filling and sorting together keep just that many busy. */
#include "sort/sorter.h"

#include "sort/unite.h"

#include <string.h>

/* Chunks grow with the input: small graphs touch little memory and still use every thread, large ones make
 * few runs, and the last chunk, which is sorted alone, is a small share of either. */
enum { LEAST_CHUNK = 1 << 16, MOST_CHUNK = 1 << 24, CHUNKS_PER_DOUBLING = 4 };

static const size_t SORTING_STACK = 256 * KIB;

typedef struct {
    Chunk chunk;
    size_t capacity;
    RunSet *sets;
    uint64_t position; /* of its runs in both indexes */
    RunWriter writer;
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
    ArcCount arcs;     /* in the chunks handed over so far */
    uint64_t position; /* the first free one in the indexes */
    bool is_symmetric;
};

enum { SORTER_BYTES = sizeof(ArcSorter) + 4 * KIB, SLOT_BYTES = sizeof(Slot) + 16 * KIB };
enum { LEAST_SLOT_BYTES = SLOT_BYTES + 2 * sizeof(Arc) * LEAST_CHUNK };

size_t sorter_least_bytes(unsigned threads) {
    return SORTER_BYTES + threads * MAX((size_t)LEAST_SLOT_BYTES, unite_least_bytes());
}

static size_t slot_count(const ArcSorter *sorter) {
    const unsigned threads = MIN(sorter->arena.context->threads, MAX_THREADS);
    return MIN(threads, (sorter->memory - SORTER_BYTES) / LEAST_SLOT_BYTES);
}

static size_t chunk_capacity(const ArcSorter *sorter) {
    const size_t slots = slot_count(sorter);
    size_t capacity = LEAST_CHUNK;
    while (capacity < MOST_CHUNK && 2 * capacity * slots * CHUNKS_PER_DOUBLING <= sorter->arcs) capacity *= 2;
    return MIN(capacity, ((sorter->memory - SORTER_BYTES) / slots - SLOT_BYTES) / (2 * sizeof(Arc)));
}

static Status write_run(Slot *slot, RunSet *set) {
    run_start(&slot->writer, set, slot->position);
    TRY(run_add_arcs(&slot->writer, slot->chunk.arcs, slot->chunk.count));
    return run_finish(&slot->writer);
}

static Status write_runs(Slot *slot) {
    chunk_sort(&slot->chunk);
    TRY(write_run(slot, &slot->sets[FORWARD]));
    chunk_transpose(&slot->chunk);
    return write_run(slot, &slot->sets[BACKWARD]);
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

/* Turns the chunk that is being filled into runs. If the system refuses a thread, the caller's does it. */
static Status hand_over(ArcSorter *sorter, bool in_background) {
    Slot *slot = sorter->filling;
    sorter->filling = NULL;
    sorter->turn = (sorter->turn + 1) % slot_count(sorter);
    slot->position = sorter->position;
    sorter->position += run_positions(slot->chunk.count);
    sorter->arcs += slot->chunk.count;
    return in_background && start_thread(slot) ? STATUS_OK : write_runs(slot);
}

static Status start_filling(ArcSorter *sorter) {
    Arena *arena = &sorter->slot_arena;
    TRY(context_poll(arena->context));
    if (!sorter->slots[sorter->turn]) sorter->slots[sorter->turn] = ARENA_ARRAY(arena, Slot, 1);
    Slot *slot = sorter->slots[sorter->turn];
    if (!slot) return arena->status;
    TRY(await(slot));
    if (slot->capacity != chunk_capacity(sorter)) {
        slot->capacity = chunk_capacity(sorter);
        slot->chunk.arcs = arena_resize(arena, slot->chunk.arcs, slot->capacity, sizeof(Arc));
        slot->chunk.spare = arena_resize(arena, slot->chunk.spare, slot->capacity, sizeof(Arc));
    }
    TRY(arena->status);
    slot->sets = sorter->sets;
    slot->chunk.count = 0;
    sorter->filling = slot;
    return STATUS_OK;
}

/* Finds space for at least one and up to `wanted` more arcs, which the caller must then store. */
static inline Status claim(ArcSorter *sorter, size_t wanted, Arc **space, size_t *count) {
    if (sorter->filling && sorter->filling->chunk.count == sorter->filling->capacity)
        TRY(hand_over(sorter, slot_count(sorter) > 1));
    if (!sorter->filling) TRY(start_filling(sorter));
    Chunk *chunk = &sorter->filling->chunk;
    *space = chunk->arcs + chunk->count;
    *count = MIN(wanted, sorter->filling->capacity - chunk->count);
    chunk->count += (uint32_t)*count;
    return STATUS_OK;
}

Status sorter_add(ArcSorter *sorter, const Arc *arcs, size_t count) {
    for (size_t done = 0, part = 0; done < count; done += part) {
        Arc *space = NULL;
        TRY(claim(sorter, count - done, &space, &part));
        memcpy(space, arcs + done, part * sizeof *arcs);
    }
    return STATUS_OK;
}

Status sorter_add_list(ArcSorter *sorter, Vertex from, const Vertex *targets, size_t count) {
    for (size_t done = 0, part = 0; done < count; done += part) {
        Arc *space = NULL;
        TRY(claim(sorter, count - done, &space, &part));
        for (size_t i = 0; i < part; i++) space[i] = (Arc){from, targets[done + i]};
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
    sorter->turn = 0;
    return arena_finish(&sorter->slot_arena, status);
}

static Status flush(ArcSorter *sorter) {
    return release_slots(sorter, sorter->filling ? hand_over(sorter, false) : STATUS_OK);
}

Status sorter_set_memory(ArcSorter *sorter, size_t memory) {
    if (memory < sorter_least_bytes(1))
        return FAIL(sorter->arena.context, STATUS_RESOURCE, "out of memory: raise --memory by at least %zuM",
                    (sorter_least_bytes(1) - memory) / MIB + 1);
    TRY(flush(sorter));
    sorter->memory = memory;
    return STATUS_OK;
}

Status sorter_open(Context *context, size_t memory, ArcSorter **sorter) {
    *sorter = NULL;
    Arena arena = arena_open(context);
    ArcSorter *opened = ARENA_ARRAY(&arena, ArcSorter, 1);
    if (!opened) return arena.status;
    opened->arena = arena;
    opened->slot_arena = arena_open(context);
    Status status = sorter_set_memory(opened, memory);
    for (size_t i = 0; i < DIRECTIONS && status == STATUS_OK; i++)
        status = run_set_open(context, &opened->sets[i]);
    if (status == STATUS_OK)
        *sorter = opened;
    else
        sorter_close(opened);
    return status;
}

Status sorter_write(ArcSorter *sorter, Vertex vertices, StoreWriter *writer) {
    TRY(flush(sorter));
    return unite_runs(sorter->arena.context, sorter->sets, vertices, sorter->memory - SORTER_BYTES, writer,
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
