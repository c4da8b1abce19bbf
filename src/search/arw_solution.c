#include "search/arw_solution.h"

#include <assert.h>
#include <string.h>

enum {
    FLAG_ENTRANT = 1 << 0,
    FLAG_CANDIDATE = 1 << 1,
    FLAG_JOURNALLED = 1 << 2,
    FLAG_WAS_IN = 1 << 3, /* of a journalled vertex, at the last commit */
    FLAG_BARRED = 1 << 4,
    FLAG_PINNED = 1 << 5
};

/* A swap is drawn from at most this many pairs, since a hub can offer millions. */
enum { MAX_PAIRS = 100 };

/* What visiting a list costs beside its entries. */
static const Work LIST_WORK = 4;

size_t solution_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    const size_t each = sizeof(bool) + sizeof(Tightness) + sizeof(uint8_t) + 3 * sizeof(Vertex) +
                        (weighted ? sizeof(Weight) : 0);
    return vertices * each + MIN(vertices, arcs / 2) * sizeof(Vertex) + 40 * KIB;
}

ArwSolution solution_allocate(Arena *arena, const Graph *graph, uint64_t seed) {
    const Vertex vertices = graph->vertices;
    return (ArwSolution){.graph = graph,
                         .random = random_seeded(seed),
                         .set = ARENA_ARRAY(arena, bool, vertices),
                         .blockers = ARENA_ARRAY(arena, Tightness, vertices),
                         .blocking = graph->weights ? ARENA_ARRAY(arena, Weight, vertices) : NULL,
                         .flags = ARENA_ARRAY(arena, uint8_t, vertices),
                         .entrants.items = ARENA_ARRAY(arena, Vertex, vertices),
                         .candidates.items = ARENA_ARRAY(arena, Vertex, vertices),
                         .journal.items = ARENA_ARRAY(arena, Vertex, vertices),
                         .dependants = ARENA_ARRAY(arena, Vertex, graph_max_degree(graph))};
}

static inline void push(ArwSolution *solution, VertexStack *stack, uint8_t flag, Vertex v) {
    if (solution->flags[v] & flag) return;
    assert(stack->size < solution->graph->vertices);
    solution->flags[v] |= flag;
    stack->items[stack->size++] = v;
}

static inline Vertex pop(ArwSolution *solution, VertexStack *stack, uint8_t flags) {
    const Vertex v = stack->items[--stack->size];
    solution->flags[v] &= (uint8_t)~flags;
    return v;
}

/* Moves v in or out, and keeps its neighbours' blockers exact. */
static inline void flip(ArwSolution *solution, Vertex v) {
    const Graph *graph = solution->graph;
    const int step = solution->set[v] ? -1 : 1;
    const Weight change = step * graph_weight(graph, v);
    solution->set[v] = !solution->set[v];
    solution->size += (Vertex)step;
    solution->weight += change;
    solution->work += graph_degree(graph, v) + LIST_WORK;
    Tightness *const blockers = solution->blockers;
    FOR_NEIGHBOURS (u, graph, v) {
        blockers[u].count += (Vertex)step;
        blockers[u].mate ^= v;
    }
    if (solution->blocking)
        FOR_NEIGHBOURS (u, graph, v) solution->blocking[u] += change;
}

static inline void move(ArwSolution *solution, Vertex v) {
    if (!(solution->flags[v] & FLAG_JOURNALLED) && solution->set[v]) solution->flags[v] |= FLAG_WAS_IN;
    push(solution, &solution->journal, FLAG_JOURNALLED, v);
    flip(solution, v);
}

static inline bool outweighs_blockers(const ArwSolution *solution, Vertex v) {
    if (solution->blockers[v].count == 0) return true;
    return solution->blocking && solution->graph->weights[v] > solution->blocking[v];
}

/* Queues whatever gain the outsider v may now take part in. */
static inline void notice(ArwSolution *solution, Vertex v) {
    if (outweighs_blockers(solution, v))
        push(solution, &solution->entrants, FLAG_ENTRANT, v);
    else if (solution->blockers[v].count == 1)
        push(solution, &solution->candidates, FLAG_CANDIDATE, solution->blockers[v].mate);
}

static inline void leave(ArwSolution *solution, Vertex v) {
    assert(solution->set[v]);
    move(solution, v);
    FOR_NEIGHBOURS (u, solution->graph, v)
        if (!solution->set[u]) notice(solution, u);
}

/* Entering before the neighbours leave spares the common neighbours a needless notice. */
static void enter(ArwSolution *solution, Vertex v) {
    assert(!solution->set[v]);
    move(solution, v);
    push(solution, &solution->candidates, FLAG_CANDIDATE, v);
    const Tightness *own = &solution->blockers[v];
    for (const Vertex *next = graph_list(solution->graph, v); own->count > 1; next++)
        if (solution->set[*next]) leave(solution, *next);
    if (own->count) leave(solution, own->mate);
    assert(own->count == 0 && own->mate == 0);
    assert(!solution->blocking || solution->blocking[v] == 0);
}

static bool has_pinned_blocker(ArwSolution *solution, Vertex v) {
    if (solution->blockers[v].count == 0) return false;
    solution->work += graph_degree(solution->graph, v);
    FOR_NEIGHBOURS (u, solution->graph, v)
        if (solution->flags[u] & FLAG_PINNED) return true;
    return false;
}

/* In random order, or the same few neighbours would win every time. */
void solution_fill(ArwSolution *solution) {
    VertexStack *entrants = &solution->entrants;
    enum { SHUFFLED = 16 };
    while (entrants->size) {
        Vertex *top = &entrants->items[entrants->size - 1];
        Vertex *drawn = top - random_below(&solution->random, MIN(entrants->size, SHUFFLED));
        const Vertex v = *drawn;
        *drawn = *top;
        *top = v;
        pop(solution, entrants, FLAG_ENTRANT);
        if (solution->set[v] || solution_is_barred(solution, v)) continue;
        if (outweighs_blockers(solution, v) && !has_pinned_blocker(solution, v))
            enter(solution, v);
        else if (solution->blockers[v].count == 1)
            push(solution, &solution->candidates, FLAG_CANDIDATE, solution->blockers[v].mate);
    }
}

/* Lists the outsiders that only `member` blocks, and returns their number. */
static Vertex list_dependants(ArwSolution *solution, Vertex member) {
    Vertex count = 0;
    FOR_NEIGHBOURS (u, solution->graph, member) {
        solution->dependants[count] = u;
        count += (solution->blockers[u].count == 1) & !solution_is_barred(solution, u);
    }
    solution->work += graph_degree(solution->graph, member) + LIST_WORK;
    return count;
}

/* Draws two dependants that are not adjacent and outweigh `member`. False if there are none. */
static bool draw_pair(ArwSolution *solution, Vertex member, Vertex count, Vertex pair[2]) {
    const Graph *graph = solution->graph;
    const Vertex *dependants = solution->dependants;
    Weight heaviest = 0;
    for (Vertex i = 0; i < count; i++) heaviest = MAX(heaviest, graph_weight(graph, dependants[i]));
    uint32_t pairs = 0;
    for (Vertex i = 0; i + 1 < count && pairs < MAX_PAIRS; i++) {
        const Vertex u = dependants[i];
        const Weight lacking = graph_weight(graph, member) - graph_weight(graph, u);
        if (heaviest <= lacking) continue;
        /* Both lists ascend, so one walk along them finds the non-neighbours. */
        const Vertex *const list = graph_list(graph, u), *const end = list + graph_degree(graph, u);
        const Vertex *next = list;
        Vertex j = i + 1;
        for (; j < count && pairs < MAX_PAIRS; j++) {
            const Vertex v = dependants[j];
            while (next < end && *next < v) next++;
            if ((next < end && *next == v) || graph_weight(graph, v) <= lacking) continue;
            if (random_below(&solution->random, ++pairs)) continue;
            pair[0] = u;
            pair[1] = v;
        }
        solution->work += (Work)(next - list) + j - i;
    }
    return pairs > 0;
}

/* Moves to the front a random maximal choice of dependants with no edge between them, and returns its size.
 */
static Vertex choose_group(ArwSolution *solution, Vertex count) {
    assert(solution->entrants.size == 0);
    Vertex *const dependants = solution->dependants;
    random_shuffle(&solution->random, dependants, count);
    Vertex chosen = 0;
    for (Vertex i = 0; i < count; i++) {
        const Vertex v = dependants[i];
        bool is_clear = true;
        FOR_NEIGHBOURS (u, solution->graph, v) is_clear &= !(solution->flags[u] & FLAG_ENTRANT);
        solution->work += graph_degree(solution->graph, v) + LIST_WORK;
        if (!is_clear) continue;
        solution->flags[v] |= FLAG_ENTRANT; /* borrowed: there are no entrants during a swap */
        dependants[chosen++] = v;
    }
    for (Vertex i = 0; i < chosen; i++) solution->flags[dependants[i]] &= (uint8_t)~FLAG_ENTRANT;
    return chosen;
}

static bool outweigh(const Graph *graph, const Vertex *group, Vertex count, Vertex member) {
    Weight total = 0;
    for (Vertex i = 0; i < count; i++) total += graph_weight(graph, group[i]);
    return total > graph_weight(graph, member);
}

/* Makes a (1,2)-swap that gains if there is one; failing that, with weights, tries for a (1,k)-swap. */
static void try_replacing(ArwSolution *solution, Vertex member) {
    const Graph *graph = solution->graph;
    Vertex count = list_dependants(solution, member);
    if (count < 2 || !outweigh(graph, solution->dependants, count, member)) return;
    Vertex pair[2] = {0};
    if (draw_pair(solution, member, count, pair)) {
        enter(solution, pair[0]);
        assert(solution->blockers[pair[1]].count == 0);
        enter(solution, pair[1]);
    } else if (graph->weights && count > 2) {
        count = choose_group(solution, count);
        if (!outweigh(graph, solution->dependants, count, member)) return;
        for (Vertex i = 0; i < count; i++) enter(solution, solution->dependants[i]);
    }
}

bool solution_descend(ArwSolution *solution, Effort *effort) {
    for (;;) {
        solution_fill(solution);
        if (effort) {
            const bool may_go_on = effort_spend(effort, solution->work);
            solution->work = 0;
            if (!may_go_on) return false;
        }
        if (!solution->candidates.size) return true;
        const Vertex v = pop(solution, &solution->candidates, FLAG_CANDIDATE);
        if (solution->set[v] && !(solution->flags[v] & FLAG_PINNED)) try_replacing(solution, v);
    }
}

void solution_load(ArwSolution *solution, const bool *set) {
    const size_t vertices = solution->graph->vertices;
    memmove(solution->flags, set, vertices); /* `set` may be the solution's own */
    memset(solution->set, 0, vertices * sizeof *solution->set);
    memset(solution->blockers, 0, vertices * sizeof *solution->blockers);
    if (solution->blocking) memset(solution->blocking, 0, vertices * sizeof *solution->blocking);
    solution->weight = 0;
    solution->size = solution->entrants.size = solution->candidates.size = solution->journal.size = 0;
    for (Vertex v = 0; v < vertices; v++)
        if (solution->flags[v]) flip(solution, v);
    memset(solution->flags, 0, vertices);
    for (Vertex v = 0; v < vertices; v++) {
        assert(!solution->set[v] || solution->blockers[v].count == 0);
        if (!solution->set[v]) notice(solution, v);
    }
    solution->work += vertices;
    solution_fill(solution);
    solution_commit(solution);
}

void solution_bar(ArwSolution *solution, Vertex v) {
    solution->flags[v] |= FLAG_BARRED;
}

bool solution_is_barred(const ArwSolution *solution, Vertex v) {
    return solution->flags[v] & FLAG_BARRED;
}

void solution_force(ArwSolution *solution, Vertex v) {
    solution->flags[v] |= FLAG_PINNED;
    enter(solution, v);
}

void solution_unpin(ArwSolution *solution, Vertex v) {
    solution->flags[v] &= (uint8_t)~FLAG_PINNED;
    push(solution, &solution->candidates, FLAG_CANDIDATE, v);
    if (!solution->blocking) return;
    FOR_NEIGHBOURS (u, solution->graph, v)
        if (!solution->set[u]) notice(solution, u);
}

bool solution_had(const ArwSolution *solution, Vertex v) {
    return solution->flags[v] & FLAG_JOURNALLED ? solution->flags[v] & FLAG_WAS_IN : solution->set[v];
}

void solution_commit(ArwSolution *solution) {
    while (solution->journal.size) {
        const Vertex v = pop(solution, &solution->journal, FLAG_JOURNALLED | FLAG_WAS_IN);
        assert(!solution->set[v] || solution->blockers[v].count == 0);
        (void)v;
    }
}

void solution_undo(ArwSolution *solution) {
    for (Vertex i = 0; i < solution->journal.size; i++) {
        const Vertex v = solution->journal.items[i];
        if (solution->set[v] != solution_had(solution, v)) flip(solution, v);
    }
    solution_commit(solution);
}
