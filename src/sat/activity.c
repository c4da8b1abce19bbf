#include "sat/activity.h"

#include <assert.h>

#define OUTSIDE UINT32_MAX

static const double LARGEST_INCREMENT = 1e100;

size_t activity_bytes(uint32_t variables) {
    return variables * (sizeof(double) + 2 * sizeof(uint32_t)) + 16 * KIB;
}

static void place(ActivityHeap *heap, uint32_t at, uint32_t variable) {
    heap->heap[at] = variable;
    heap->places[variable] = at;
}

ActivityHeap activity_open(Arena *arena, uint32_t variables) {
    ActivityHeap heap = {.variables = variables, .size = variables, .increment = 1};
    heap.scores = ARENA_ARRAY(arena, double, variables);
    heap.heap = ARENA_ARRAY(arena, uint32_t, variables);
    heap.places = ARENA_ARRAY(arena, uint32_t, variables);
    for (uint32_t v = 0; v < variables && arena->status == STATUS_OK; v++) place(&heap, v, v);
    return heap;
}

static void lift(ActivityHeap *heap, uint32_t at, uint32_t variable) {
    for (; at && heap->scores[heap->heap[(at - 1) / 2]] < heap->scores[variable]; at = (at - 1) / 2)
        place(heap, at, heap->heap[(at - 1) / 2]);
    place(heap, at, variable);
}

void activity_insert(ActivityHeap *heap, uint32_t variable) {
    if (heap->places[variable] == OUTSIDE) lift(heap, heap->size++, variable);
}

uint32_t activity_pop(ActivityHeap *heap) {
    assert(heap->size);
    const uint32_t top = heap->heap[0], last = heap->heap[--heap->size];
    uint32_t at = 0;
    for (uint32_t child; (child = 2 * at + 1) < heap->size; at = child) {
        child +=
            child + 1 < heap->size && heap->scores[heap->heap[child + 1]] > heap->scores[heap->heap[child]];
        if (heap->scores[heap->heap[child]] <= heap->scores[last]) break;
        place(heap, at, heap->heap[child]);
    }
    place(heap, at, last);
    heap->places[top] = OUTSIDE;
    return top;
}

void activity_bump(ActivityHeap *heap, uint32_t variable) {
    heap->scores[variable] += heap->increment;
    if (heap->places[variable] != OUTSIDE) lift(heap, heap->places[variable], variable);
}

void activity_decay(ActivityHeap *heap, double kept) {
    heap->increment /= kept;
    if (heap->increment < LARGEST_INCREMENT) return;
    for (uint32_t v = 0; v < heap->variables; v++) heap->scores[v] /= heap->increment;
    heap->increment = 1;
}
