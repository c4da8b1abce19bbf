#include "sweep/descent.h"

#include "store/section.h"

#include <assert.h>
#include <string.h>

/* Of a member's neighbours of tightness 1, only so many are looked at. A swap is missed only if they are a
 * clique. */
enum { LARGEST_GROUP = 16384, LEAST_CANDIDATES = 8 * LARGEST_GROUP };

/* Weighted swaps that are made at once can spoil each other, so their rounds need a limit. */
enum { MOST_WEIGHTED_ROUNDS = 24 };

/* A member, and its neighbours of tightness 1, which end where the next group's begin. */
typedef struct {
    Vertex member;
    uint32_t first;
} SwapGroup;

typedef struct {
    SweptSolution *solution;
    SwapGroup *groups; /* ascending by member, with one more for the end */
    Vertex *candidates;
    uint32_t group_count, capacity; /* of the candidates; there is room for half as many groups */
    SectionReader exact_weights;
    Status status;
} Descent;

size_t descent_bytes(void) {
    return LEAST_CANDIDATES * (sizeof(Vertex) + sizeof(SwapGroup) / 2) + 128 * KIB;
}

void descent_mark_all(SweptSolution *solution) {
    const StoredTask *task = solution->task;
    for (size_t word = 0; word < bits_words(stored_vertices(task)); word++)
        solution->changed[word] = task->weighted ? task->alive[word] : with_code(solution, word, CODE_MEMBER);
}

static bool is_full(const Descent *descent) {
    return descent->groups[descent->group_count].first + LARGEST_GROUP > descent->capacity;
}

static Bits take_changed(void *state, size_t word) {
    const Descent *descent = state;
    const SweptSolution *solution = descent->solution;
    if (is_full(descent)) return 0;
    const Bits changed = solution->changed[word] & solution->task->alive[word];
    solution->changed[word] = 0;
    return changed;
}

/* Keeps the candidates that outweigh the member together with the heaviest, and returns how many. */
static Vertex keep_heavy_enough(const CoarseWeights *weights, Vertex member, Vertex *candidates,
                                Vertex count) {
    Weight heaviest = 0;
    for (Vertex i = 0; i < count; i++) heaviest = MAX(heaviest, weight_at_least(weights, candidates[i]));
    Vertex kept = 0;
    for (Vertex i = 0; i < count; i++)
        if (weight_at_least(weights, candidates[i]) + heaviest > weight_at_most(weights, member))
            candidates[kept++] = candidates[i];
    return kept;
}

static void gather_group(Descent *descent, const SweptList *list) {
    SweptSolution *solution = descent->solution;
    if (is_full(descent)) {
        bits_add(solution->changed, list->vertex);
        return;
    }
    SwapGroup *group = &descent->groups[descent->group_count];
    Vertex *candidates = descent->candidates + group->first, count = 0;
    FOR_PIECES (piece, list)
        for (Vertex i = 0; i < piece.size && count < LARGEST_GROUP; i++) {
            candidates[count] = piece.at[i];
            count += code_of(solution, piece.at[i]) == CODE_ONE_TIGHT;
        }
    if (solution->task->weighted)
        count = keep_heavy_enough(&solution->weights, list->vertex, candidates, count);
    if (count < 2) return;
    group->member = list->vertex;
    group[1].first = group->first + count;
    descent->group_count++;
}

/* The first member among the list's neighbours, or NO_VERTEX. */
static Vertex find_member(const SweptSolution *solution, const SweptList *list) {
    FOR_PIECES (piece, list)
        for (Vertex i = 0; i < piece.size; i++)
            if (code_of(solution, piece.at[i]) == CODE_MEMBER) return piece.at[i];
    return NO_VERTEX;
}

static Weight exact_weight(Descent *descent, Vertex v) {
    Weight weight = 0;
    if (descent->status == STATUS_OK) descent->status = section_weight(&descent->exact_weights, v, &weight);
    return weight;
}

/* Grades settle nearly every case. Their error adds up over a hub's neighbours, so there the file decides. */
static bool outweighs_members(Descent *descent, const SweptList *list) {
    const SweptSolution *solution = descent->solution;
    const CoarseWeights *weights = &solution->weights;
    Weight least_spare = weight_at_least(weights, list->vertex),
           most_spare = weight_at_most(weights, list->vertex);
    Vertex members = 0;
    FOR_PIECES (piece, list)
        for (Vertex i = 0; i < piece.size; i++) {
            if (code_of(solution, piece.at[i]) != CODE_MEMBER) continue;
            members++;
            least_spare = MAX(0, least_spare - weight_at_most(weights, piece.at[i]));
            most_spare -= weight_at_least(weights, piece.at[i]);
            if (most_spare <= 0) return false;
        }
    if (least_spare > 0 || members <= MOST_TIGHTNESS) return least_spare > 0;
    Weight spare = exact_weight(descent, list->vertex);
    FOR_PIECES (piece, list)
        for (Vertex i = 0; i < piece.size; i++)
            if (code_of(solution, piece.at[i]) == CODE_MEMBER) spare -= exact_weight(descent, piece.at[i]);
    return spare > 0;
}

static void examine(void *state, const SweptList *list) {
    Descent *descent = state;
    SweptSolution *solution = descent->solution;
    const VertexCode code = code_of(solution, list->vertex);
    if (code == CODE_LEAVING) return;
    if (code == CODE_MEMBER) {
        gather_group(descent, list);
    } else if (solution->task->weighted && outweighs_members(descent, list)) {
        swept_insert(solution, list);
    } else if (code == CODE_ONE_TIGHT) {
        const Vertex member = find_member(solution, list);
        if (member != NO_VERTEX) bits_add(solution->changed, member);
    }
}

static const SwapGroup *find_group(const Descent *descent, Vertex member) {
    const SwapGroup *group = descent->groups;
    for (uint32_t size = descent->group_count; size > 1; size -= size / 2)
        group += group[size / 2].member <= member ? size / 2 : 0;
    return group->member == member ? group : NULL;
}

static bool has_reserved_neighbour(const SweptSolution *solution, const SweptList *list) {
    FOR_PIECES (piece, list)
        for (Vertex i = 0; i < piece.size; i++)
            if (code_of(solution, piece.at[i]) == CODE_RESERVED) return true;
    return false;
}

/* The first of the heaviest candidates that are still of tightness 1 and not adjacent to the list's vertex.
 */
static Vertex find_partner(const Descent *descent, const SwapGroup *group, const SweptList *list) {
    const SweptSolution *solution = descent->solution;
    Piece piece;
    bool has_piece = swept_list_first(list, &piece);
    Vertex partner = NO_VERTEX;
    for (uint32_t i = group->first; i < group[1].first; i++) {
        const Vertex u = descent->candidates[i];
        while (has_piece && (!piece.size || piece.at[0] < u))
            if (piece.size)
                piece = (Piece){piece.at + 1, piece.size - 1};
            else
                has_piece = list->scanner && scanner_piece(list->scanner, &piece);
        if (u == list->vertex || (has_piece && piece.at[0] == u) || code_of(solution, u) != CODE_ONE_TIGHT)
            continue;
        if (!solution->weights.grades) return u;
        if (partner == NO_VERTEX ||
            weight_grade(&solution->weights, u) > weight_grade(&solution->weights, partner))
            partner = u;
    }
    return partner;
}

/* A reserved partner keeps its place: no neighbour of it may start a swap before it has entered. */
static void start_swap(void *state, const SweptList *list) {
    const Descent *descent = state;
    SweptSolution *solution = descent->solution;
    if (code_of(solution, list->vertex) != CODE_ONE_TIGHT) return;
    const SwapGroup *group = find_group(descent, find_member(solution, list));
    const Vertex partner = group ? find_partner(descent, group, list) : NO_VERTEX;
    const CoarseWeights *weights = &solution->weights;
    if (partner == NO_VERTEX || weight_at_least(weights, list->vertex) + weight_at_least(weights, partner) <=
                                    weight_at_most(weights, group->member))
        return;
    if (has_reserved_neighbour(solution, list)) {
        bits_add(solution->changed, group->member);
        return;
    }
    swept_insert(solution, list);
    set_code(solution, partner, CODE_RESERVED);
}

static Bits choose_partners(void *state, size_t word) {
    return with_code(state, word, CODE_RESERVED) | with_code(state, word, CODE_LEAVING);
}

/* Of two partners that turn out to be adjacent, the second stays out. */
static void finish_swap(void *state, const SweptList *list) {
    SweptSolution *solution = state;
    if (code_of(solution, list->vertex) == CODE_LEAVING)
        swept_finish_removal(solution, list);
    else if (find_member(solution, list) == NO_VERTEX)
        swept_insert(solution, list);
    else
        swept_recount(solution, list);
}

static bool has_changes(const SweptSolution *solution) {
    const StoredTask *task = solution->task;
    for (size_t word = 0; word < bits_words(stored_vertices(task)); word++)
        if (solution->changed[word] & task->alive[word]) return true;
    return false;
}

static Status make_swaps(Descent *descent) {
    SweptSolution *solution = descent->solution;
    descent->group_count = 0;
    TRY(list_sweep(solution->sweeper, (SweepRule){take_changed, examine, descent}));
    TRY(descent->status);
    if (!descent->group_count) return STATUS_OK;
    TRY(list_sweep_given(solution->sweeper, descent->candidates, descent->groups[descent->group_count].first,
                         (SweepRule){.visit = start_swap, .state = descent}));
    return list_sweep(solution->sweeper, (SweepRule){choose_partners, finish_swap, solution});
}

static Status swap_until_none_is_left(Descent *descent) {
    SweptSolution *solution = descent->solution;
    const StoredTask *task = solution->task;
    TRY(swept_settle(solution));
    for (unsigned round = 0; has_changes(solution) && !effort_is_interrupted(task->effort);) {
        TRY(make_swaps(descent));
        TRY(swept_settle(solution));
        if (task->weighted && !is_full(descent) && ++round == MOST_WEIGHTED_ROUNDS) break;
    }
    return STATUS_OK;
}

Status descend(SweptSolution *solution) {
    const StoredTask *task = solution->task;
    const size_t available = memory_available(task->context),
                 room = (available - MIN(available, descent_bytes())) / 2;
    const size_t wanted = MIN(room / (sizeof(Vertex) + sizeof(SwapGroup) / 2), stored_vertices(task) / 4);
    Arena arena = arena_open(task->context);
    Descent descent = {.solution = solution, .capacity = (uint32_t)(LEAST_CANDIDATES + wanted)};
    descent.candidates = ARENA_ARRAY(&arena, Vertex, descent.capacity);
    descent.groups = ARENA_ARRAY(&arena, SwapGroup, descent.capacity / 2 + 1);
    Status status = arena.status;
    if (status == STATUS_OK && task->weighted)
        status = section_open(task->context, task->store, SECTION_WEIGHTS, &descent.exact_weights);
    if (status == STATUS_OK) status = swap_until_none_is_left(&descent);
    section_close(&descent.exact_weights);
    return arena_finish(&arena, status);
}
