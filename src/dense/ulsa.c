#include "dense/ulsa.h"

#include <string.h>

/* A set is looked for only while there are at most so many conflicts for each clique that may go without. */
enum { CONFLICTS_PER_OMISSION = 3 };

enum { NOISE_SIZE = 2 * ULSA_MAX_VERTICES, PLACE_BITS = 12, NOISE_BITS = 12 };
_Static_assert(ULSA_MAX_VERTICES <= 1 << PLACE_BITS, "a key must hold a place");

typedef uint8_t ByteVector __attribute__((vector_size(VECTOR_BYTES), may_alias));

typedef struct {
    uint8_t ends[2];
} CliquePair;

typedef struct {
    const ChoiceMatrix *matrix;
    uint8_t *counts; /* of each place: the choices that it conflicts with */
    Vertex chosen[ULSA_MAX_CLIQUES];
    uint64_t step, changed[ULSA_MAX_CLIQUES];
    CliquePair conflicts[ULSA_MAX_CLIQUES * ULSA_MAX_CLIQUES / 2];
    Vertex conflict_count;
    uint32_t noise[NOISE_SIZE]; /* breaks ties, from a random offset */
    Bits *outside;
} Choices;

static size_t row_width(Vertex vertices) {
    return ((size_t)vertices + VECTOR_BYTES - 1) / VECTOR_BYTES * VECTOR_BYTES;
}

size_t choice_matrix_bytes(Vertex vertices) {
    return (vertices + (size_t)1) * (row_width(vertices) + sizeof(Vertex)) + 16 * KIB;
}

/* The row after the last is empty, and stands for no choice. */
Status choice_matrix_build(Arena *arena, const Graph *graph, ChoiceMatrix *matrix) {
    const CliquePartition *partition = &matrix->partition;
    matrix->width = row_width(graph->vertices);
    matrix->rows = LINE_ARRAY(arena, uint8_t, (graph->vertices + 1) * matrix->width);
    Vertex *places = ARENA_ARRAY(arena, Vertex, graph->vertices);
    TRY(arena->status);
    for (Vertex i = 0; i < graph->vertices; i++) places[partition->members[i]] = i;
    for (Vertex v = 0; v < graph->vertices; v++)
        FOR_NEIGHBOURS (u, graph, v)
            matrix->rows[places[v] * matrix->width + places[u]] =
                partition->clique_of[u] != partition->clique_of[v];
    return STATUS_OK;
}

static size_t state_bytes(Vertex vertices, ArcCount arcs) {
    (void)arcs;
    return sizeof(Choices) + row_width(vertices) + bits_bytes(vertices) + 8 * KIB;
}

/* Only the first `rivals` cliques are looked at for conflicts. */
COMPILED_TWICE void choose(Choices *search, Vertex clique, Vertex place, Vertex rivals) {
    const ChoiceMatrix *matrix = search->matrix;
    const uint8_t *row = matrix->rows + place * matrix->width;
    const ByteVector *added = (const ByteVector *)row;
    const ByteVector *removed = (const ByteVector *)(matrix->rows + search->chosen[clique] * matrix->width);
    ByteVector *counts = (ByteVector *)search->counts;
    for (size_t i = 0, vectors = matrix->width / VECTOR_BYTES; i < vectors; i++)
        counts[i] += added[i] - removed[i];
    search->chosen[clique] = place;
    search->changed[clique] = ++search->step;
    Vertex kept = 0;
    for (Vertex i = 0, count = search->conflict_count; i < count; i++) {
        const CliquePair pair = search->conflicts[kept] = search->conflicts[i];
        kept += (pair.ends[0] != clique) & (pair.ends[1] != clique);
    }
    for (Vertex other = 0, end = kept + search->counts[place]; other < rivals && kept < end; other++) {
        search->conflicts[kept] = (CliquePair){{(uint8_t)clique, (uint8_t)other}};
        kept += row[search->chosen[other]];
    }
    search->conflict_count = kept;
}

/* A key that ranks the clique's best other vertex: its conflicts, then noise, then its place. */
COMPILED_TWICE uint32_t best_change(const Choices *search, Vertex clique, Random *random) {
    const Vertex *starts = search->matrix->partition.starts, current = search->chosen[clique];
    const uint32_t *noise = search->noise + random_below(random, NOISE_SIZE - ULSA_MAX_VERTICES);
    uint32_t best = UINT32_MAX;
    for (Vertex place = starts[clique], end = starts[clique + 1]; place < end; place++) {
        const uint32_t key =
            (uint32_t)search->counts[place] << (NOISE_BITS + PLACE_BITS) | noise[place] | place;
        best = MIN(best, key | -(uint32_t)(place == current));
    }
    return best;
}

static int change_in_conflicts(const Choices *search, Vertex clique, uint32_t key) {
    return (int)(key >> (NOISE_BITS + PLACE_BITS)) - search->counts[search->chosen[clique]];
}

static Vertex place_of(uint32_t key) {
    return key % (1U << PLACE_BITS);
}

static void *open_state(Arena *arena, Searcher *searcher) {
    const ChoiceMatrix *matrix = searcher->shared;
    Choices *search = LINE_ARRAY(arena, Choices, 1);
    if (!search) return NULL;
    search->matrix = matrix;
    search->counts = LINE_ARRAY(arena, uint8_t, matrix->width);
    search->outside = LINE_ARRAY(arena, Bits, searcher->dense->words);
    if (arena->status != STATUS_OK) return NULL;
    for (size_t i = 0; i < NOISE_SIZE; i++)
        search->noise[i] = random_below(&searcher->random, 1 << NOISE_BITS) << PLACE_BITS;
    for (Vertex clique = 0; clique < matrix->partition.count; clique++) {
        search->chosen[clique] = searcher->dense->graph->vertices;
        choose(search, clique, place_of(best_change(search, clique, &searcher->random)), clique);
    }
    return search;
}

/* Leaves out one end of each conflict, the one with more of them, and records what is left. */
static void record_set(Choices *search, Searcher *searcher) {
    const CliquePartition *partition = &search->matrix->partition;
    bool is_omitted[ULSA_MAX_CLIQUES] = {0};
    Weight size = partition->count;
    for (Vertex i = 0; i < search->conflict_count; i++) {
        const uint8_t *ends = search->conflicts[i].ends;
        if (is_omitted[ends[0]] || is_omitted[ends[1]]) continue;
        is_omitted[ends[search->counts[search->chosen[ends[1]]] > search->counts[search->chosen[ends[0]]]]] =
            true;
        if (--size <= searcher->best) return;
    }
    memcpy(search->outside, searcher->dense->all, searcher->dense->words * sizeof(Bits));
    for (Vertex clique = 0; clique < partition->count; clique++)
        if (!is_omitted[clique]) bits_remove(search->outside, partition->members[search->chosen[clique]]);
    searcher_record(searcher, search->outside, size);
}

/* Changes the older end of a random conflict. If that does harm, the other end competes, unless it has just
 * moved. */
COMPILED_TWICE void resolve_conflict(Choices *search, Random *random) {
    const CliquePair pair = search->conflicts[random_below(random, search->conflict_count)];
    const bool is_second_older = search->changed[pair.ends[1]] < search->changed[pair.ends[0]];
    const Vertex newer = pair.ends[!is_second_older];
    Vertex clique = pair.ends[is_second_older];
    uint32_t key = best_change(search, clique, random);
    const int change = change_in_conflicts(search, clique, key);
    if (key == UINT32_MAX || (change > 0 && search->changed[newer] != search->step)) {
        const uint32_t other_key = best_change(search, newer, random);
        const int other_change = change_in_conflicts(search, newer, other_key);
        if (key == UINT32_MAX || other_change < change ||
            (other_change == change && random_below(random, 2))) {
            clique = newer;
            key = other_key;
        }
    }
    if (key != UINT32_MAX) choose(search, clique, place_of(key), search->matrix->partition.count);
}

COMPILED_TWICE void run_steps(Choices *search, Searcher *searcher) {
    const Vertex cliques = search->matrix->partition.count;
    do {
        if (search->conflict_count) resolve_conflict(search, &searcher->random);
        if (search->conflict_count <= CONFLICTS_PER_OMISSION * (cliques - searcher->best - 1))
            record_set(search, searcher);
    } while (effort_spend(&searcher->effort, 16 + cliques / 4 + search->matrix->width / 64));
}

WITH_AVX2 static void run_steps_avx2(Choices *search, Searcher *searcher) {
    run_steps(search, searcher);
}

static void run(void *state, Searcher *searcher) {
    if (searcher->dense->has_avx2)
        run_steps_avx2(state, searcher);
    else
        run_steps(state, searcher);
}

const DenseMethod ULSA_METHOD = {state_bytes, open_state, run};
