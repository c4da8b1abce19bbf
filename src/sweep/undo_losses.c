#include "sweep/undo_losses.h"

#include "scan/numbering.h"
#include "store/section.h"

typedef struct {
    SweptSolution *solution;
    Bits *differing; /* in the end, only the former members that are to return */
    Numbering numbering;
    Vertex *parents; /* a union-find forest; NULL if the difference counts as one component */
    Weight *gains;   /* of each component, at its root */
} Difference;

size_t undo_fixed_bytes(Vertex vertices) {
    return bits_bytes(vertices) + numbering_bytes(vertices) + 128 * KIB;
}

Vertex undo_capacity(const SweptSolution *solution) {
    const size_t available = memory_available(solution->task->context),
                 fixed = undo_fixed_bytes(stored_vertices(solution->task));
    return (Vertex)MIN((available - MIN(available, fixed)) / (sizeof(Vertex) + sizeof(Weight)), MAX_VERTICES);
}

static Vertex component_of(const Difference *difference, Vertex v) {
    Vertex *parents = difference->parents;
    if (!parents) return 0;
    Vertex node = numbering_rank(&difference->numbering, v);
    while (parents[node] != node) node = parents[node] = parents[parents[node]];
    return node;
}

static Bits choose_former_members(void *state, size_t word) {
    const Difference *difference = state;
    return difference->differing[word] & difference->solution->task->set[word];
}

static void join_neighbours(void *state, const SweptList *list) {
    const Difference *difference = state;
    const Vertex root = component_of(difference, list->vertex);
    FOR_PIECES (piece, list)
        for (Vertex i = 0; i < piece.size; i++)
            if (bits_has(difference->differing, piece.at[i]))
                difference->parents[component_of(difference, piece.at[i])] = root;
}

static Status add_gains(const Difference *difference) {
    const StoredTask *task = difference->solution->task;
    SectionReader weights = {0};
    Status status =
        task->weighted ? section_open(task->context, task->store, SECTION_WEIGHTS, &weights) : STATUS_OK;
    FOR_BITS (v, difference->differing, 0, stored_vertices(task)) {
        Weight weight = 1;
        if (task->weighted && status == STATUS_OK) status = section_weight(&weights, v, &weight);
        difference->gains[component_of(difference, v)] += bits_has(task->set, v) ? -weight : weight;
    }
    section_close(&weights);
    return status;
}

static Bits choose_returning(void *state, size_t word) {
    const Difference *difference = state;
    Bits returning = 0;
    for (Bits rest = choose_former_members(state, word); rest; rest &= rest - 1) {
        const Vertex v = (Vertex)(word * WORD_BITS) + (Vertex)__builtin_ctzll(rest);
        returning |= (difference->gains[component_of(difference, v)] < 0) * (rest & -rest);
    }
    return returning;
}

/* Each new member of a losing component has a former one as a neighbour, so it is evicted by this. */
static void restore(void *state, const SweptList *list) {
    swept_insert(((const Difference *)state)->solution, list);
}

static Status undo_components(Difference *difference, Vertex capacity, Arena *arena) {
    SweptSolution *solution = difference->solution;
    const StoredTask *task = solution->task;
    swept_copy_members(solution, difference->differing);
    for (size_t word = 0; word < bits_words(stored_vertices(task)); word++)
        difference->differing[word] ^= task->set[word];
    const Vertex count = bits_count(difference->differing, stored_vertices(task));
    if (!count) return STATUS_OK;
    difference->gains = ARENA_ARRAY(arena, Weight, count <= capacity ? count : 1);
    TRY(arena->status);
    if (count <= capacity) {
        difference->parents = ARENA_ARRAY(arena, Vertex, count);
        TRY(numbering_build(arena, store_all(task->store), difference->differing, &difference->numbering));
        for (Vertex i = 0; i < count; i++) difference->parents[i] = i;
        TRY(list_sweep(solution->sweeper, (SweepRule){choose_former_members, join_neighbours, difference}));
    }
    TRY(add_gains(difference));
    return list_sweep(solution->sweeper, (SweepRule){choose_returning, restore, difference});
}

Status undo_losses(SweptSolution *solution) {
    const Vertex capacity = undo_capacity(solution);
    Arena arena = arena_open(solution->task->context);
    Difference difference = {.solution = solution,
                             .differing = bits_allocate(&arena, stored_vertices(solution->task))};
    TRY(arena.status);
    TRY(arena_finish(&arena, undo_components(&difference, capacity, &arena)));
    return swept_settle(solution);
}
