/* The relaxation with x in [0, 1] is solved by a best set of the bipartite double cover, and some best set
 * holds every vertex that it gives a 1 (Nemhauser and Trotter). With weights, those are a critical set. */
#include "reduce/rules.h"

#include "graph/matching.h"
#include "reduce/lists.h"

#define FINISHED UINT32_MAX /* the rank of a vertex whose strong component is known */

typedef struct {
    Vertex vertex, next_edge;
    Vertex rank; /* when it was reached; its own entry in `ranks` falls to the lowest that it reaches */
} Frame;

/* Tarjan's search of the graph in which a vertex points to the partners of its neighbours. */
typedef struct {
    Reducer *reducer;
    const Vertex *partner;
    Vertex *ranks, *open;
    Frame *frames;
    Vertex reached, open_count, depth;
} StrongComponentSearch;

/* Takes the vertices if they are independent and all their neighbours are matched among them. */
static void take_if_crown(const StrongComponentSearch *walk, const Vertex *members, Vertex count) {
    Reducer *reducer = walk->reducer;
    const Vertex stamp = reducer_stamp(reducer);
    for (Vertex i = 0; i < count; i++) reducer->marks[members[i]] = stamp;
    for (Vertex i = 0; i < count; i++) {
        if (!is_live(reducer, members[i])) return;
        FOR_LIVE (u, reducer, members[i]) {
            const Vertex partner = walk->partner[u];
            if (reducer->marks[u] == stamp || partner == NO_VERTEX || reducer->marks[partner] != stamp)
                return;
        }
    }
    for (Vertex i = 0; i < count; i++) reducer_take(reducer, members[i]);
}

static void enter(StrongComponentSearch *walk, Vertex v) {
    walk->ranks[v] = ++walk->reached;
    walk->open[walk->open_count++] = v;
    walk->frames[walk->depth++] = (Frame){.vertex = v, .rank = walk->reached};
    walk->reducer->work += 4 + walk->reducer->lists[v].size;
}

static void leave(StrongComponentSearch *walk) {
    const Frame frame = walk->frames[--walk->depth];
    if (walk->ranks[frame.vertex] != frame.rank) return;
    const Vertex end = walk->open_count;
    while (walk->ranks[frame.vertex] != FINISHED) walk->ranks[walk->open[--walk->open_count]] = FINISHED;
    take_if_crown(walk, walk->open + walk->open_count, end - walk->open_count);
}

/* Follows the top vertex's edges as far as the next vertex that is new. */
static void advance(StrongComponentSearch *walk) {
    const Reducer *reducer = walk->reducer;
    Frame *frame = &walk->frames[walk->depth - 1];
    const Vertex v = frame->vertex, *entries = entries_of(reducer, v);
    for (; frame->next_edge < reducer->lists[v].size; frame->next_edge++) {
        const Vertex u = entries[frame->next_edge], next = walk->partner[u];
        if (!is_live(reducer, u) || next == NO_VERTEX) continue;
        if (!walk->ranks[next]) {
            enter(walk, next);
            return;
        }
        walk->ranks[v] = MIN(walk->ranks[v], walk->ranks[next]);
    }
    leave(walk);
}

/* Leaves the fewest halves (Iwata, Oka and Yoshida): any further 1s are strong components that lead nowhere.
 */
static Status round_halves(Reducer *reducer, const Vertex *partner, Arena *arena) {
    StrongComponentSearch walk = {.reducer = reducer, .partner = partner};
    walk.ranks = ARENA_ARRAY(arena, Vertex, reducer->vertices);
    walk.open = ARENA_ARRAY(arena, Vertex, reducer->vertices);
    walk.frames = ARENA_ARRAY(arena, Frame, reducer->vertices);
    TRY(arena->status);
    for (Vertex v = 0; v < reducer->vertices; v++) {
        if (!is_live(reducer, v) || walk.ranks[v]) continue;
        for (enter(&walk, v); walk.depth; advance(&walk))
            if (!reducer_proceed(reducer)) return STATUS_OK;
    }
    return STATUS_OK;
}

static Status solve_relaxation(Reducer *reducer, Work allowance, Matcher *matcher) {
    const Vertex vertices = reducer->vertices;
    ArcCount *offsets = ARENA_ARRAY(&matcher->arena, ArcCount, (size_t)vertices + 1);
    if (!offsets) return matcher->arena.status;
    for (Vertex v = 0; v < vertices; v++) offsets[v + 1] = offsets[v] + reducer->degrees[v];
    const Bipartite cover = {vertices,         vertices,         offsets,
                             reducer->entries, reducer->weights, reducer->weights};
    Effort slice = effort_slice(reducer->effort, allowance);
    TRY(matcher_solve(matcher, &cover, &slice));
    reducer->work += slice.work;
    if (!matcher->is_maximum) return STATUS_OK;
    for (Vertex v = 0; v < vertices; v++)
        if (matcher->in_left[v]) reducer_take(reducer, v);
    return reducer->weights ? STATUS_OK : round_halves(reducer, matcher->partner, &matcher->arena);
}

Status reduce_by_lp(Reducer *reducer, Work allowance) {
    const size_t live = reducer->live, own = sizeof(ArcCount) + 2 * sizeof(Vertex) + sizeof(Frame);
    if (live > MAX_VERTICES / 2 - 1 ||
        !reducer_can_allocate(reducer,
                              live * own + matcher_bytes(2 * live, reducer->live_arcs, reducer->weights)))
        return STATUS_OK;
    TRY(repack(reducer));
    Matcher matcher = matcher_open(reducer->arena.context);
    const Status status = solve_relaxation(reducer, allowance, &matcher);
    matcher_close(&matcher);
    return status;
}
