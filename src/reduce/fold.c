/* Rules that put off a choice: vertices go, and those that decide it inherit their neighbours. */
#include "reduce/rules.h"

#include "reduce/lists.h"

enum { CYCLE_EXITS = 2, MAX_CYCLE_DEGREE = 2 + CYCLE_EXITS };

/* Some best set holds v or the outlet. So v is taken unless the outlet is, and the rest of v's neighbours
 * come only with the outlet. A fold of degree two is the funnel with one such neighbour. */
bool fold_funnel(Reducer *reducer, Vertex v, Vertex *neighbours) {
    const Vertex clique = reducer->degrees[v] - 1, outlet = neighbours[clique];
    for (Vertex i = 0; i < clique; i++)
        if (weight_of(reducer, neighbours[i]) > weight_of(reducer, v)) return false;
    const Vertex common = clique > 1 ? reducer_keep_near(reducer, outlet, neighbours, clique) : 0;
    const Vertex *heirs = neighbours + common, heir_count = clique - common;
    const Weight surplus = weight_of(reducer, outlet) - weight_of(reducer, v);
    const bool outlet_goes = surplus <= 0;
    const ArcCount added = (ArcCount)(reducer->degrees[outlet] - 1 - common) * (heir_count - outlet_goes);
    if (added > clique + 1 + MAX_NET_EDGES) return false;
    if (!lists_can_inherit(reducer, heirs, heir_count, outlet, outlet_goes)) return false;
    if (!reducer_can_log(reducer, (size_t)heir_count + 1)) return false;

    reducer_log(reducer, STEP_UNLESS, v, outlet);
    reducer_accept(reducer, v);
    for (Vertex i = 0; i < common; i++) reducer_remove(reducer, neighbours[i]);
    reducer_reweigh(reducer, outlet, surplus - weight_of(reducer, outlet));
    for (Vertex i = 0; i < heir_count; i++) {
        reducer_reweigh(reducer, heirs[i], MIN(surplus, 0));
        if (!is_live(reducer, heirs[i])) continue;
        reducer_log(reducer, STEP_IMPLIED, outlet, heirs[i]);
        list_inherit(reducer, heirs[i], outlet);
    }
    return true;
}

/* Two opposite corners of a chordless 4-cycle, and their neighbours off the cycle. */
typedef struct {
    Vertex corners[2];
    Vertex exits[CYCLE_EXITS];
    Vertex exit_count;
} Diagonal;

static bool is_among(Vertex v, const Vertex *vertices, Vertex count) {
    while (count && vertices[count - 1] != v) count--;
    return count;
}

static bool can_be_corner(const Reducer *reducer, Vertex v) {
    return reducer->degrees[v] > 2 && reducer->degrees[v] <= MAX_CYCLE_DEGREE;
}

/* False if there are too many, if the corners are adjacent, or if `across` has one of the exits too. */
static bool find_exits(Reducer *reducer, Diagonal *diagonal, const Diagonal *across) {
    diagonal->exit_count = 0;
    for (unsigned i = 0; i < 2; i++) {
        reducer->work += reducer->lists[diagonal->corners[i]].size;
        FOR_LIVE (u, reducer, diagonal->corners[i]) {
            if (is_among(u, across->corners, 2) || is_among(u, diagonal->exits, diagonal->exit_count))
                continue;
            if (diagonal->exit_count == CYCLE_EXITS || is_among(u, diagonal->corners, 2) ||
                is_among(u, across->exits, across->exit_count))
                return false;
            diagonal->exits[diagonal->exit_count++] = u;
        }
    }
    return true;
}

static bool exits_can_grow(Reducer *reducer, const Diagonal *diagonal) {
    for (Vertex i = 0; i < diagonal->exit_count; i++) {
        const Vertex v = diagonal->exits[i];
        if (!list_can_hold(reducer, v, (ArcCount)reducer->degrees[v] - 1 + CYCLE_EXITS)) return false;
    }
    return true;
}

/* Some best set holds one whole diagonal: `first`, unless one of its exits is in the set. */
static bool fold_diagonals(Reducer *reducer, Diagonal first, Diagonal second) {
    if (!find_exits(reducer, &first, &second) || !find_exits(reducer, &second, &first)) return false;
    if (!exits_can_grow(reducer, &first) || !exits_can_grow(reducer, &second)) return false;
    if (!reducer_can_log(reducer, 3 + CYCLE_EXITS)) return false;
    for (unsigned i = 0; i < 2; i++) {
        reducer_log(reducer, STEP_UNLESS, first.corners[i], second.corners[0]);
        reducer_accept(reducer, first.corners[i]);
        reducer_remove(reducer, second.corners[i]);
    }
    reducer_log(reducer, STEP_IMPLIED, second.corners[1], second.corners[0]);
    for (Vertex i = 0; i < first.exit_count; i++) {
        reducer_log(reducer, STEP_IMPLIED, second.corners[0], first.exits[i]);
        for (unsigned k = 0; k < 2; k++) list_inherit(reducer, first.exits[i], second.corners[k]);
    }
    return true;
}

static bool fold_cycle_through(Reducer *reducer, Vertex v, Vertex left, Vertex right) {
    list_tidy(reducer, left);
    reducer->work += reducer->lists[left].size;
    FOR_LIVE (opposite, reducer, left) {
        if (opposite == v || !can_be_corner(reducer, opposite) || !are_adjacent(reducer, opposite, right))
            continue;
        if (fold_diagonals(reducer, (Diagonal){.corners = {v, opposite}},
                           (Diagonal){.corners = {left, right}}))
            return true;
    }
    return false;
}

bool fold_four_cycle(Reducer *reducer, Vertex v, const Vertex *neighbours) {
    if (reducer->weights || !can_be_corner(reducer, v)) return false;
    for (Vertex i = 1; i < reducer->degrees[v]; i++) {
        if (!can_be_corner(reducer, neighbours[i])) continue;
        for (Vertex k = 0; k < i; k++)
            if (can_be_corner(reducer, neighbours[k]) &&
                fold_cycle_through(reducer, v, neighbours[i], neighbours[k]))
                return true;
    }
    return false;
}

/* Some best set holds either the twins or all of their independent neighbours, which become one vertex. */
static bool fold_neighbours(Reducer *reducer, const Vertex *twins, Vertex count, const Vertex *neighbours,
                            Weight excess) {
    const Vertex degree = reducer->degrees[twins[0]];
    Vertex heir = neighbours[0];
    ArcCount inherited = 0;
    for (Vertex i = 0; i < degree; i++) {
        if (reducer->degrees[neighbours[i]] > reducer->degrees[heir]) heir = neighbours[i];
        inherited += reducer->degrees[neighbours[i]] - count;
    }
    if (!list_can_hold(reducer, heir, inherited) || !reducer_can_log(reducer, (size_t)count + degree))
        return false;
    for (Vertex i = 0; i < count; i++) {
        reducer_log(reducer, STEP_UNLESS, twins[i], heir);
        reducer_accept(reducer, twins[i]);
    }
    for (Vertex i = 0; i < degree; i++) {
        if (neighbours[i] == heir) continue;
        reducer_log(reducer, STEP_IMPLIED, neighbours[i], heir);
        reducer_remove(reducer, neighbours[i]);
        list_inherit(reducer, heir, neighbours[i]);
    }
    reducer_reweigh(reducer, heir, excess - weight_of(reducer, heir));
    return true;
}

static void move_heaviest_first(Reducer *reducer, Vertex *vertices, Vertex count) {
    if (!reducer->weights) return;
    for (Vertex i = 1; i < count; i++) {
        const Vertex v = vertices[i];
        if (reducer->weights[v] <= reducer->weights[vertices[0]]) continue;
        vertices[i] = vertices[0];
        vertices[0] = v;
    }
    reducer->work += count / 2;
}

/* Moves a maximal clique around the first vertex to the front, and returns its size. */
static Vertex move_clique_first(Reducer *reducer, Vertex *vertices, Vertex count) {
    Vertex size = 0;
    while (size < count) {
        move_heaviest_first(reducer, vertices + size, count - size);
        size++;
        if (size < count)
            count = size + reducer_keep_near(reducer, vertices[size - 1], vertices + size, count - size);
    }
    return size;
}

bool reduce_heavy(Reducer *reducer, const Vertex *twins, Vertex count, Vertex *neighbours) {
    const Vertex degree = reducer->degrees[twins[0]];
    Weight own = 0, total = 0, heaviest = 0;
    for (Vertex i = 0; i < count; i++) own += weight_of(reducer, twins[i]);
    for (Vertex i = 0; i < degree; i++) {
        total += weight_of(reducer, neighbours[i]);
        heaviest = MAX(heaviest, weight_of(reducer, neighbours[i]));
    }
    reducer->work += degree / 2;
    if (total > own) {
        if (heaviest > own || degree > (ArcCount)count * MAX_COVERED_DEGREE) return false;
        Vertex covered = 0, cliques = 0;
        Weight cover = 0;
        for (; covered < degree && cover <= own; cliques++) {
            const Vertex size = move_clique_first(reducer, neighbours + covered, degree - covered);
            cover += weight_of(reducer, neighbours[covered]);
            covered += size;
        }
        /* The cliques come heaviest first, so if each is one vertex, only the lightest tipped the scale. */
        if (cover > own)
            return cliques == degree && fold_neighbours(reducer, twins, count, neighbours, total - own);
    }
    for (Vertex i = 0; i < count; i++) reducer_take(reducer, twins[i]);
    return true;
}
