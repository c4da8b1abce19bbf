#include "search/climber.h"

#include "search/measures.h"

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

size_t climber_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    const size_t each = sizeof(bool) + sizeof(Blockers) + sizeof(uint8_t) + 3 * sizeof(Vertex) +
                        (weighted ? sizeof(Weight) : 0);
    return vertices * each + MIN(vertices, arcs / 2) * sizeof(Vertex) + 40 * KIB;
}

Climber climber_allocate(Arena *arena, const Graph *graph, uint64_t seed) {
    const Vertex vertices = graph->vertices;
    return (Climber){.graph = graph,
                     .random = random_seeded(seed),
                     .set = ARENA_ARRAY(arena, bool, vertices),
                     .blockers = ARENA_ARRAY(arena, Blockers, vertices),
                     .blocking = graph->weights ? ARENA_ARRAY(arena, Weight, vertices) : NULL,
                     .flags = ARENA_ARRAY(arena, uint8_t, vertices),
                     .entrants.items = ARENA_ARRAY(arena, Vertex, vertices),
                     .candidates.items = ARENA_ARRAY(arena, Vertex, vertices),
                     .journal.items = ARENA_ARRAY(arena, Vertex, vertices),
                     .dependants = ARENA_ARRAY(arena, Vertex, max_degree(graph))};
}

static inline void push(Climber *climber, VertexStack *stack, uint8_t flag, Vertex v) {
    if (climber->flags[v] & flag) return;
    climber->flags[v] |= flag;
    stack->items[stack->size++] = v;
}

static inline Vertex pop(Climber *climber, VertexStack *stack, uint8_t flags) {
    const Vertex v = stack->items[--stack->size];
    climber->flags[v] &= (uint8_t)~flags;
    return v;
}

/* Moves v in or out, and keeps its neighbours' blockers exact. */
static inline void flip(Climber *climber, Vertex v) {
    const Graph *graph = climber->graph;
    const int step = climber->set[v] ? -1 : 1;
    const Weight change = step * graph_weight(graph, v);
    climber->set[v] = !climber->set[v];
    climber->size += (Vertex)step;
    climber->weight += change;
    climber->work += graph_degree(graph, v) + LIST_WORK;
    Blockers *const blockers = climber->blockers;
    FOR_NEIGHBOURS (u, graph, v) {
        blockers[u].count += (Vertex)step;
        blockers[u].mate ^= v;
    }
    if (climber->blocking)
        FOR_NEIGHBOURS (u, graph, v) climber->blocking[u] += change;
}

static inline void move(Climber *climber, Vertex v) {
    if (!(climber->flags[v] & FLAG_JOURNALLED) && climber->set[v]) climber->flags[v] |= FLAG_WAS_IN;
    push(climber, &climber->journal, FLAG_JOURNALLED, v);
    flip(climber, v);
}

static inline bool outweighs_blockers(const Climber *climber, Vertex v) {
    if (climber->blockers[v].count == 0) return true;
    return climber->blocking && climber->graph->weights[v] > climber->blocking[v];
}

/* Queues whatever gain the outsider v may now take part in. */
static inline void notice(Climber *climber, Vertex v) {
    if (outweighs_blockers(climber, v))
        push(climber, &climber->entrants, FLAG_ENTRANT, v);
    else if (climber->blockers[v].count == 1)
        push(climber, &climber->candidates, FLAG_CANDIDATE, climber->blockers[v].mate);
}

static inline void leave(Climber *climber, Vertex v) {
    move(climber, v);
    FOR_NEIGHBOURS (u, climber->graph, v)
        if (!climber->set[u]) notice(climber, u);
}

/* Entering before the neighbours leave spares the common neighbours a needless notice. */
static void enter(Climber *climber, Vertex v) {
    move(climber, v);
    push(climber, &climber->candidates, FLAG_CANDIDATE, v);
    const Blockers *own = &climber->blockers[v];
    for (const Vertex *next = graph_list(climber->graph, v); own->count > 1; next++)
        if (climber->set[*next]) leave(climber, *next);
    if (own->count) leave(climber, own->mate);
}

static bool has_pinned_blocker(Climber *climber, Vertex v) {
    if (climber->blockers[v].count == 0) return false;
    climber->work += graph_degree(climber->graph, v);
    FOR_NEIGHBOURS (u, climber->graph, v)
        if (climber->flags[u] & FLAG_PINNED) return true;
    return false;
}

/* In random order, or the same few neighbours would win every time. */
void climber_fill(Climber *climber) {
    VertexStack *entrants = &climber->entrants;
    enum { SHUFFLED = 16 };
    while (entrants->size) {
        Vertex *top = &entrants->items[entrants->size - 1];
        Vertex *drawn = top - random_below(&climber->random, MIN(entrants->size, SHUFFLED));
        const Vertex v = *drawn;
        *drawn = *top;
        *top = v;
        pop(climber, entrants, FLAG_ENTRANT);
        if (climber->set[v] || climber_is_barred(climber, v)) continue;
        if (outweighs_blockers(climber, v) && !has_pinned_blocker(climber, v))
            enter(climber, v);
        else if (climber->blockers[v].count == 1)
            push(climber, &climber->candidates, FLAG_CANDIDATE, climber->blockers[v].mate);
    }
}

/* Lists the outsiders that only `member` blocks, and returns their number. */
static Vertex list_dependants(Climber *climber, Vertex member) {
    Vertex count = 0;
    FOR_NEIGHBOURS (u, climber->graph, member) {
        climber->dependants[count] = u;
        count += (climber->blockers[u].count == 1) & !climber_is_barred(climber, u);
    }
    climber->work += graph_degree(climber->graph, member) + LIST_WORK;
    return count;
}

/* Draws two dependants that are not adjacent and outweigh `member`. False if there are none. */
static bool draw_pair(Climber *climber, Vertex member, Vertex count, Vertex pair[2]) {
    const Graph *graph = climber->graph;
    const Vertex *dependants = climber->dependants;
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
            if (random_below(&climber->random, ++pairs)) continue;
            pair[0] = u;
            pair[1] = v;
        }
        climber->work += (Work)(next - list) + j - i;
    }
    return pairs > 0;
}

/* Moves to the front a random maximal choice of dependants with no edge between them, and returns its size.
 */
static Vertex choose_group(Climber *climber, Vertex count) {
    Vertex *const dependants = climber->dependants;
    random_shuffle(&climber->random, dependants, count);
    Vertex chosen = 0;
    for (Vertex i = 0; i < count; i++) {
        const Vertex v = dependants[i];
        bool is_clear = true;
        FOR_NEIGHBOURS (u, climber->graph, v) is_clear &= !(climber->flags[u] & FLAG_ENTRANT);
        climber->work += graph_degree(climber->graph, v) + LIST_WORK;
        if (!is_clear) continue;
        climber->flags[v] |= FLAG_ENTRANT; /* borrowed: there are no entrants during a swap */
        dependants[chosen++] = v;
    }
    for (Vertex i = 0; i < chosen; i++) climber->flags[dependants[i]] &= (uint8_t)~FLAG_ENTRANT;
    return chosen;
}

static bool outweigh(const Graph *graph, const Vertex *group, Vertex count, Vertex member) {
    Weight total = 0;
    for (Vertex i = 0; i < count; i++) total += graph_weight(graph, group[i]);
    return total > graph_weight(graph, member);
}

/* Makes a (1,2)-swap that gains if there is one; failing that, with weights, tries for a (1,k)-swap. */
static void try_replacing(Climber *climber, Vertex member) {
    const Graph *graph = climber->graph;
    Vertex count = list_dependants(climber, member);
    if (count < 2 || !outweigh(graph, climber->dependants, count, member)) return;
    Vertex pair[2] = {0};
    if (draw_pair(climber, member, count, pair)) {
        enter(climber, pair[0]);
        enter(climber, pair[1]);
    } else if (graph->weights && count > 2) {
        count = choose_group(climber, count);
        if (!outweigh(graph, climber->dependants, count, member)) return;
        for (Vertex i = 0; i < count; i++) enter(climber, climber->dependants[i]);
    }
}

bool climber_descend(Climber *climber, Effort *effort) {
    for (;;) {
        climber_fill(climber);
        if (effort) {
            const bool may_go_on = effort_spend(effort, climber->work);
            climber->work = 0;
            if (!may_go_on) return false;
        }
        if (!climber->candidates.size) return true;
        const Vertex v = pop(climber, &climber->candidates, FLAG_CANDIDATE);
        if (climber->set[v] && !(climber->flags[v] & FLAG_PINNED)) try_replacing(climber, v);
    }
}

void climber_load(Climber *climber, const bool *set) {
    const size_t vertices = climber->graph->vertices;
    memmove(climber->flags, set, vertices); /* `set` may be the climber's own */
    memset(climber->set, 0, vertices * sizeof *climber->set);
    memset(climber->blockers, 0, vertices * sizeof *climber->blockers);
    if (climber->blocking) memset(climber->blocking, 0, vertices * sizeof *climber->blocking);
    climber->weight = 0;
    climber->size = climber->entrants.size = climber->candidates.size = climber->journal.size = 0;
    for (Vertex v = 0; v < vertices; v++)
        if (climber->flags[v]) flip(climber, v);
    memset(climber->flags, 0, vertices);
    for (Vertex v = 0; v < vertices; v++)
        if (!climber->set[v]) notice(climber, v);
    climber->work += vertices;
    climber_fill(climber);
    climber_commit(climber);
}

void climber_bar(Climber *climber, Vertex v) {
    climber->flags[v] |= FLAG_BARRED;
}

bool climber_is_barred(const Climber *climber, Vertex v) {
    return climber->flags[v] & FLAG_BARRED;
}

void climber_force(Climber *climber, Vertex v) {
    climber->flags[v] |= FLAG_PINNED;
    enter(climber, v);
}

void climber_unpin(Climber *climber, Vertex v) {
    climber->flags[v] &= (uint8_t)~FLAG_PINNED;
    push(climber, &climber->candidates, FLAG_CANDIDATE, v);
    if (!climber->blocking) return;
    FOR_NEIGHBOURS (u, climber->graph, v)
        if (!climber->set[u]) notice(climber, u);
}

bool climber_had(const Climber *climber, Vertex v) {
    return climber->flags[v] & FLAG_JOURNALLED ? climber->flags[v] & FLAG_WAS_IN : climber->set[v];
}

void climber_commit(Climber *climber) {
    while (climber->journal.size) pop(climber, &climber->journal, FLAG_JOURNALLED | FLAG_WAS_IN);
}

void climber_undo(Climber *climber) {
    for (Vertex i = 0; i < climber->journal.size; i++) {
        const Vertex v = climber->journal.items[i];
        if (climber->set[v] != climber_had(climber, v)) flip(climber, v);
    }
    climber_commit(climber);
}
