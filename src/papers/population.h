/* The independent sets that EvoMIS evolves. */
#pragma once

#include "base/bits.h"
#include "base/random.h"

#define NO_INDIVIDUAL UINT32_MAX

typedef struct {
    Vertex vertices;
    uint32_t count, capacity;
    Bits *sets; /* one after another */
    Vertex *sizes;
    Bits *newcomer; /* working space for one set */
} Population;

size_t population_bytes(Vertex vertices, uint32_t capacity);

/* Leaves a failure in the arena's status. */
Population population_open(Arena *arena, Vertex vertices, uint32_t capacity);

static inline Bits *population_set(const Population *population, uint32_t index) {
    return population->sets + index * bits_words(population->vertices);
}

/* Replaces an individual, or adds one if `index` is the count. */
void population_store(Population *population, uint32_t index, const bool *set);

/* The larger of two random individuals. */
uint32_t population_tournament(const Population *population, Random *random);

/* Of the individuals that are no larger than `set`, the most similar to it; NO_INDIVIDUAL if there is none.
 */
uint32_t population_victim(Population *population, const bool *set);
