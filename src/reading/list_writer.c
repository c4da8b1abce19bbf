#include "reading/list_writer.h"

#include "base/random.h"

#include <string.h>

enum { BATCH_ARCS = 1 << 17, BATCH_LISTS = 1 << 15, FIRST_CAPACITY = 2 * BATCH_ARCS };

static const size_t ENCODER_STACK = 256 * KIB;

typedef struct {
    Vertex *arcs;
    size_t size, capacity, lists;
    struct {
        Vertex vertex, size;
    } list[BATCH_LISTS];
} ListBatch;

struct ListWriter {
    Arena arena;
    StoreWriter *writer;
    size_t most_arcs; /* in a batch */
    ListBatch *filling, *encoding;
    bool gave_up;

    pthread_t encoder;
    bool is_running;
    /* These are the encoder's while it runs. */
    Status status;
    uint64_t imbalance, loops;
};

uint64_t arc_imbalance(Vertex from, const Vertex *neighbours, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t to = neighbours[i];
        sum += mix64((uint64_t)from << 32 | to) - mix64(to << 32 | from);
    }
    return sum;
}

/* Shellsort needs no memory, and is an insertion sort on the short lists that are the rule. */
static void sort_list(Vertex *list, size_t size) {
    size_t gap = 1;
    while (gap < size / 9) gap = 3 * gap + 1;
    for (; gap; gap /= 3) {
        for (size_t i = gap; i < size; i++) {
            const Vertex moved = list[i];
            size_t at = i;
            for (; at >= gap && list[at - gap] > moved; at -= gap) list[at] = list[at - gap];
            list[at] = moved;
        }
    }
}

/* Sorts v's list, drops repeats and the loop, and returns the new size. */
static size_t tidy_list(ListWriter *lists, Vertex v, Vertex *list, size_t size) {
    bool is_tidy = list[0] != v;
    for (size_t i = 1; i < size; i++) is_tidy &= (list[i - 1] < list[i]) & (list[i] != v);
    if (is_tidy) return size;
    sort_list(list, size);
    size_t kept = 0;
    bool has_loop = false;
    for (size_t i = 0; i < size; i++) {
        has_loop |= list[i] == v;
        if (list[i] != v && (!kept || list[i] != list[kept - 1])) list[kept++] = list[i];
    }
    lists->loops += has_loop;
    return kept;
}

static Status produce_batch(void *state, size_t part, unsigned worker, ListSink *sink) {
    (void)part, (void)worker;
    ListWriter *lists = state;
    const ListBatch *batch = lists->encoding;
    Vertex *list = batch->arcs;
    uint64_t imbalance = 0; /* summed here, since the parser shares the writer's cache line */
    for (size_t i = 0, count = batch->lists; i < count; list += batch->list[i++].size) {
        const Vertex v = batch->list[i].vertex;
        const size_t size = tidy_list(lists, v, list, batch->list[i].size);
        imbalance += arc_imbalance(v, list, size);
        TRY(sink_add(sink, v, list, size));
    }
    lists->imbalance += imbalance;
    return STATUS_OK;
}

static void *encode(void *state) {
    ListWriter *lists = state;
    lists->status = writer_add_parts(lists->writer, 1, produce_batch, lists);
    return NULL;
}

static Status await_encoder(ListWriter *lists) {
    if (lists->is_running) pthread_join(lists->encoder, NULL);
    lists->is_running = false;
    return lists->status;
}

static Status hand_over(ListWriter *lists) {
    TRY(await_encoder(lists));
    ListBatch *empty = lists->encoding;
    lists->encoding = lists->filling;
    lists->filling = empty;
    empty->size = empty->lists = 0;
    pthread_attr_t attributes;
    if (lists->arena.context->threads > 1 && pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, ENCODER_STACK);
        lists->is_running = pthread_create(&lists->encoder, &attributes, encode, lists) == 0;
        pthread_attr_destroy(&attributes);
    }
    if (!lists->is_running) encode(lists);
    return STATUS_OK;
}

static Status give_up(ListWriter *lists) {
    lists->gave_up = true;
    return STATUS_CANCELLED;
}

static Status grow(ListWriter *lists, ListBatch *batch, size_t least) {
    if (least > lists->most_arcs) return give_up(lists);
    batch->capacity = MIN(MAX(2 * least, FIRST_CAPACITY), lists->most_arcs);
    /* Growing can take a copy. */
    if (batch->capacity * sizeof(Vertex) + 8 * KIB > memory_available(lists->arena.context))
        return give_up(lists);
    batch->arcs = arena_resize(&lists->arena, batch->arcs, batch->capacity, sizeof(Vertex));
    return lists->arena.status;
}

Status list_writer_add(ListWriter *lists, Vertex v, const Vertex *neighbours, size_t count) {
    if (!count) return STATUS_OK;
    ListBatch *batch = lists->filling;
    if (!batch->lists || batch->list[batch->lists - 1].vertex != v) {
        if (batch->size >= BATCH_ARCS || batch->lists == BATCH_LISTS) TRY(hand_over(lists));
        batch = lists->filling;
        batch->list[batch->lists].vertex = v;
        batch->list[batch->lists++].size = 0;
    }
    if (batch->size + count > batch->capacity) TRY(grow(lists, batch, batch->size + count));
    memcpy(batch->arcs + batch->size, neighbours, count * sizeof(Vertex));
    batch->size += count;
    batch->list[batch->lists - 1].size += (Vertex)count;
    return STATUS_OK;
}

Status list_writer_finish(ListWriter *lists, Vertex vertices) {
    TRY(hand_over(lists));
    TRY(await_encoder(lists));
    if (lists->imbalance) return give_up(lists);
    writer_header(lists->writer)->self_loops = lists->loops;
    return writer_end_lists(lists->writer, vertices);
}

Status list_writer_open(Context *context, size_t memory, StoreWriter *writer, ListWriter **lists) {
    Arena arena = arena_open(context);
    ListWriter *opened = ARENA_ARRAY(&arena, ListWriter, 1);
    ListBatch *batches = ARENA_ARRAY(&arena, ListBatch, 2);
    if (arena.status != STATUS_OK) return arena_finish(&arena, arena.status);
    const size_t for_arcs = MAX(memory, LIST_WRITER_LEAST_BYTES) - 2 * sizeof(ListBatch) - 32 * KIB;
    *opened = (ListWriter){.arena = arena,
                           .writer = writer,
                           .most_arcs = MIN(for_arcs / 2 / sizeof(Vertex), MAX_VERTICES),
                           .filling = &batches[0],
                           .encoding = &batches[1]};
    *lists = opened;
    return STATUS_OK;
}

bool list_writer_gave_up(const ListWriter *lists) {
    return lists->gave_up;
}

void list_writer_close(ListWriter *lists) {
    if (!lists) return;
    await_encoder(lists);
    Arena arena = lists->arena;
    arena_close(&arena);
}
