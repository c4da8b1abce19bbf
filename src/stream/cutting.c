#include "stream/cutting.h"

#include <math.h>

enum {
    EXACT_DEGREES = 128,
    CLASSES_PER_DOUBLING = 32,
    DEGREE_CLASSES = EXACT_DEGREES + 26 * CLASSES_PER_DOUBLING
};

typedef struct {
    StoredTask *task;
    Bits *cut;
    Vertex (*histograms)[DEGREE_CLASSES]; /* one for each worker */

    /* Cuts above `degree`, every class above `border`, and `share` of that class. */
    Vertex degree;
    unsigned border;
    double share;
    uint64_t salt;
} Cutting;

static unsigned class_of(Vertex degree) {
    if (degree < EXACT_DEGREES) return degree;
    return EXACT_DEGREES + (unsigned)(CLASSES_PER_DOUBLING * log2((double)degree / EXACT_DEGREES));
}

static Status tally_part(void *state, const PassPart *part) {
    const Cutting *cutting = state;
    for (Vertex v; scanner_next(part->scanner, &v);)
        if (!bits_has(cutting->task->set, v))
            cutting->histograms[part->worker][class_of(
                count_neighbours_in(part->scanner, cutting->task->alive, NO_VERTEX))]++;
    return STATUS_OK;
}

static Status mark_part(void *state, const PassPart *part) {
    const Cutting *cutting = state;
    for (Vertex v; scanner_next(part->scanner, &v);) {
        if (bits_has(cutting->task->set, v)) continue;
        const Vertex degree = count_neighbours_in(part->scanner, cutting->task->alive, NO_VERTEX);
        Random coin = random_seeded(cutting->salt + v);
        const bool is_drawn = class_of(degree) == cutting->border && random_unit(&coin) < cutting->share;
        if (degree > cutting->degree || class_of(degree) > cutting->border || is_drawn)
            bits_add(cutting->cut, v);
    }
    return STATUS_OK;
}

static Status cut_marked(Cutting *cutting, Arena *arena) {
    StoredTask *task = cutting->task;
    cutting->cut = bits_allocate(arena, stored_vertices(task));
    TRY(arena->status);
    TRY(stored_pass(task, task->alive, mark_part, cutting));
    for (size_t word = 0; word < bits_words(stored_vertices(task)); word++)
        task->alive[word] &= ~cutting->cut[word];
    task->embedding.is_exact = false;
    return STATUS_OK;
}

Status cut_stored_above(StoredTask *task, Vertex degree) {
    Arena arena = arena_open(task->context);
    return arena_finish(
        &arena, cut_marked(&(Cutting){.task = task, .degree = degree, .border = DEGREE_CLASSES}, &arena));
}

static Status cut_round(StoredTask *task, Vertex count, Arena *arena) {
    Cutting cutting = {
        .task = task, .degree = NO_VERTEX, .border = DEGREE_CLASSES, .salt = random_next(&task->random)};
    cutting.histograms = arena_allocate(arena, task->pool->workers, sizeof *cutting.histograms);
    TRY(arena->status);
    TRY(stored_pass(task, task->alive, tally_part, &cutting));
    while (count && cutting.border > 1) {
        Vertex members = 0;
        cutting.border--;
        for (unsigned worker = 0; worker < task->pool->workers; worker++)
            members += cutting.histograms[worker][cutting.border];
        cutting.share = (double)count / MAX(members, 1);
        count -= MIN(count, members);
    }
    return cut_marked(&cutting, arena);
}

Status cut_stored_highest(StoredTask *task, Vertex count, unsigned rounds) {
    for (; rounds && count && stored_is_running(task); rounds--) {
        Arena arena = arena_open(task->context);
        TRY(arena_finish(&arena, cut_round(task, count / rounds, &arena)));
        count -= count / rounds;
    }
    return STATUS_OK;
}
