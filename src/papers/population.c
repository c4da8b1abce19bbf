#include "papers/population.h"

size_t population_bytes(Vertex vertices, uint32_t capacity) {
    return ((size_t)capacity + 1) * (bits_bytes(vertices) + sizeof(Vertex)) + 16 * KIB;
}

Population population_open(Arena *arena, Vertex vertices, uint32_t capacity) {
    Population population = {.vertices = vertices, .capacity = capacity};
    population.sets = ARENA_ARRAY(arena, Bits, capacity * bits_words(vertices));
    population.sizes = ARENA_ARRAY(arena, Vertex, capacity);
    population.newcomer = bits_allocate(arena, vertices);
    return population;
}

/* Returns the set's size. */
static Vertex pack(const bool *set, Vertex vertices, Bits *bits) {
    for (size_t first = 0; first < vertices; first += WORD_BITS) {
        Bits word = 0;
        for (size_t v = MIN(first + WORD_BITS, vertices); v-- > first;) word = word << 1 | set[v];
        bits[first / WORD_BITS] = word;
    }
    return bits_count(bits, vertices);
}

void population_store(Population *population, uint32_t index, const bool *set) {
    population->sizes[index] = pack(set, population->vertices, population_set(population, index));
    population->count = MAX(population->count, index + 1);
}

uint32_t population_tournament(const Population *population, Random *random) {
    const uint32_t first = random_below(random, population->count),
                   second = random_below(random, population->count);
    return population->sizes[first] >= population->sizes[second] ? first : second;
}

uint32_t population_victim(Population *population, const bool *set) {
    const Vertex size = pack(set, population->vertices, population->newcomer);
    uint32_t victim = NO_INDIVIDUAL;
    Vertex least = NO_VERTEX;
    for (uint32_t index = 0; index < population->count; index++) {
        if (population->sizes[index] > size) continue;
        const Bits *other = population_set(population, index);
        Vertex distance = 0;
        for (size_t word = 0; word < bits_words(population->vertices) && distance < least; word++)
            distance += (Vertex)__builtin_popcountll(other[word] ^ population->newcomer[word]);
        if (distance >= least) continue;
        least = distance;
        victim = index;
    }
    return victim;
}
