/* Variables in the order of their part in recent conflicts, as a binary heap. */
#pragma once

#include "base/memory.h"

typedef struct {
    uint32_t variables, size;
    double *scores, increment;
    uint32_t *heap, *places; /* a place of UINT32_MAX is outside the heap */
} ActivityHeap;

size_t activity_bytes(uint32_t variables);

/* Holds all variables. Leaves a failure in the arena's status. */
ActivityHeap activity_open(Arena *arena, uint32_t variables);

/* Does nothing if the variable is there. */
void activity_insert(ActivityHeap *heap, uint32_t variable);

/* Removes and returns the most active variable. There must be one. */
uint32_t activity_pop(ActivityHeap *heap);

void activity_bump(ActivityHeap *heap, uint32_t variable);

/* Makes all bumps so far count for `kept` of what they did. */
void activity_decay(ActivityHeap *heap, double kept);
