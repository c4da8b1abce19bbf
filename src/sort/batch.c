#include "sort/batch.h"

#include <string.h>

enum { LIST_HEADER_WORDS = 2, WORDS_PER_ARC = sizeof(Arc) / sizeof(Vertex) };

/* A batch of lists sorts its streaks in two quarters of its space, each with room for a quarter of its arcs.
 * Every run but the last fills at least half of that. */
enum { MOST_RUNS = 8 };
_Static_assert(LONGEST_STREAK_LIST <= LEAST_BATCH_CAPACITY / 4, "a run of streaks is at least half full");

static Vertex *words_of(const Batch *batch) {
    return (Vertex *)batch->space;
}

size_t batch_add_arcs(Batch *batch, const Arc *arcs, size_t count) {
    if (batch->list_words > 0) return 0;
    count = MIN(count, batch->capacity - batch->arcs);
    memcpy(batch->space + batch->arcs, arcs, count * sizeof *arcs);
    batch->arcs += count;
    return count;
}

size_t batch_add_list(Batch *batch, Vertex from, const Vertex *targets, size_t count) {
    count = MIN(count, LONGEST_STREAK_LIST);
    if (batch->arcs > 0 && (batch->list_words == 0 || from - words_of(batch)[0] >= STREAK_SOURCES)) return 0;
    if (batch->list_words + LIST_HEADER_WORDS + count > batch->capacity * WORDS_PER_ARC) return 0;
    Vertex *list = words_of(batch) + batch->list_words;
    list[0] = from;
    list[1] = (Vertex)count;
    memcpy(list + LIST_HEADER_WORDS, targets, count * sizeof *targets);
    batch->list_words += LIST_HEADER_WORDS + count;
    batch->arcs += count;
    return count;
}

uint64_t batch_positions(const Batch *batch) {
    return run_positions(batch->arcs) + (batch->list_words > 0 ? MOST_RUNS : 0);
}

static void start_chunk(Batch *batch, Arc *arcs, size_t capacity) {
    batch->chunk.arcs = arcs;
    batch->chunk.spare = arcs + capacity;
}

static Status write_chunk(Batch *batch, RunSet *set, uint64_t position) {
    run_start(&batch->writer, set, position);
    TRY(run_add_arcs(&batch->writer, batch->chunk.arcs, batch->chunk.count));
    return run_finish(&batch->writer);
}

static Status write_arcs(Batch *batch, RunSet sets[DIRECTIONS], uint64_t position) {
    start_chunk(batch, batch->space, batch->capacity);
    batch->chunk.count = (uint32_t)batch->arcs;
    chunk_sort(&batch->chunk);
    TRY(write_chunk(batch, &sets[FORWARD], position));
    chunk_transpose(&batch->chunk);
    return write_chunk(batch, &sets[BACKWARD], position);
}

static Stretch list_at(const Batch *batch, size_t word) {
    const Vertex *list = words_of(batch) + word;
    return (Stretch){.from = list[0], .size = list[1], .targets = list + LIST_HEADER_WORDS};
}

static Status write_forward_lists(Batch *batch, RunSet *set, uint64_t position) {
    run_start(&batch->writer, set, position);
    for (size_t word = 0; word < batch->list_words;) {
        const Stretch list = list_at(batch, word);
        TRY(run_add_list(&batch->writer, list.from, list.targets, list.size));
        word += LIST_HEADER_WORDS + list.size;
    }
    return run_finish(&batch->writer);
}

/* Fills the chunk with the streaks of the lists from `word` on, and returns where it had to stop. */
static size_t find_streaks(Batch *batch, size_t word, Vertex base) {
    const size_t capacity = batch->capacity / 2;
    start_chunk(batch, batch->space + batch->capacity, capacity);
    streaks_start(&batch->finder, &batch->chunk, base);
    while (word < batch->list_words) {
        const Stretch list = list_at(batch, word);
        if (streaks_bound(&batch->finder) + list.size > capacity) break;
        streaks_add(&batch->finder, list);
        word += LIST_HEADER_WORDS + list.size;
    }
    streaks_finish(&batch->finder);
    return word;
}

static Status write_backward_lists(Batch *batch, RunSet *set, uint64_t position) {
    const Vertex base = list_at(batch, 0).from;
    for (size_t word = 0; word < batch->list_words; position = batch->writer.position) {
        word = find_streaks(batch, word, base);
        chunk_transpose(&batch->chunk);
        run_start(&batch->writer, set, position);
        TRY(run_add_streaks(&batch->writer, batch->chunk.arcs, batch->chunk.count, base));
        TRY(run_finish(&batch->writer));
    }
    return STATUS_OK;
}

Status batch_write(Batch *batch, RunSet sets[DIRECTIONS], uint64_t position) {
    if (batch->list_words == 0) return write_arcs(batch, sets, position);
    TRY(write_forward_lists(batch, &sets[FORWARD], position));
    return write_backward_lists(batch, &sets[BACKWARD], position);
}
