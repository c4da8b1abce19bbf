/* Rules that look no further than the edges among one vertex's neighbours. */
#include "reduce/rules.h"

/* v is taken unless a heavier neighbour is, and those keep only what they weigh more. */
bool reduce_simplicial(Reducer *reducer, Vertex v, const Vertex *neighbours) {
    const Vertex degree = reducer->degrees[v];
    const Weight weight = weight_of(reducer, v);
    if (reducer->weights && !reducer_can_log(reducer, degree)) return false;
    reducer_accept(reducer, v);
    for (Vertex i = 0; i < degree; i++) {
        reducer_reweigh(reducer, neighbours[i], -weight);
        if (is_live(reducer, neighbours[i])) reducer_log(reducer, STEP_UNLESS, v, neighbours[i]);
    }
    return true;
}

static void swap(Vertex *a, Vertex *b) {
    const Vertex old = *a;
    *a = *b;
    *b = old;
}

static void reduce_degree_two(Reducer *reducer, Vertex v, Vertex *pair) {
    const Weight weight = weight_of(reducer, v), first = weight_of(reducer, pair[0]),
                 second = weight_of(reducer, pair[1]);
    if (reducer->rules & RULE_NEIGHBOURHOOD && weight >= first + second) {
        reducer_take(reducer, v);
    } else if (are_adjacent(reducer, pair[0], pair[1])) {
        if (reducer->rules & RULE_SIMPLICIAL) reduce_simplicial(reducer, v, pair);
    } else if (reducer->rules & RULE_FOLD) {
        /* The outlet comes last: the one that outweighs v, or else the one with fewer edges to pass on. */
        const bool has_fewer = reducer->degrees[pair[0]] < reducer->degrees[pair[1]];
        if (first > weight || (second <= weight && has_fewer)) swap(&pair[0], &pair[1]);
        fold_funnel(reducer, v, pair);
    }
}

bool reduce_urgent(Reducer *reducer) {
    while (reducer->urgent_count) {
        if (!reducer_proceed(reducer)) return false;
        const Vertex v = reducer->urgent[--reducer->urgent_count], degree = reducer->degrees[v];
        bits_remove(reducer->is_urgent, v);
        reducer->work += 3;
        if (degree > reducer->urgent_degree) continue;
        if (degree > 2) {
            reduce_locally(reducer, v);
            continue;
        }
        Vertex neighbours[2] = {0};
        if (degree) reducer_gather(reducer, v, neighbours);
        if (degree == 0)
            reducer_accept(reducer, v);
        else if (degree == 2)
            reduce_degree_two(reducer, v, neighbours);
        else if (reducer->rules & (RULE_PENDANT | RULE_SIMPLICIAL))
            reduce_simplicial(reducer, v, neighbours);
    }
    return true;
}

/* Removes the neighbours that are no heavier than v and adjacent to all its other neighbours. */
static bool remove_dominated(Reducer *reducer, Vertex v, const Vertex *neighbours) {
    const Vertex degree = reducer->degrees[v];
    Vertex *candidates = reducer->spare, count = 0, sparsest = neighbours[0], least = REMOVED;
    for (Vertex i = 0; i < degree; i++) {
        const Vertex u = neighbours[i], its_degree = reducer->degrees[u];
        candidates[count] = u;
        count += its_degree >= degree && weight_of(reducer, u) <= weight_of(reducer, v);
        sparsest = its_degree < least ? u : sparsest;
        least = MIN(least, its_degree);
    }
    reducer->work += degree / 2;
    if (count) count = reducer_keep_near(reducer, sparsest, candidates, count);
    for (Vertex i = 0; i < degree && count; i++) {
        /* Lists with near numbers are alike, so witnesses from both ends in turn rule out more. */
        const Vertex witness = neighbours[i % 2 ? degree - 1 - i / 2 : i / 2];
        if (witness != sparsest) count = reducer_keep_near(reducer, witness, candidates, count);
    }
    for (Vertex i = 0; i < count; i++) {
        if (reducer_can_log(reducer, 1)) reducer_log(reducer, STEP_DOMINATED, candidates[i], v);
        reducer_remove(reducer, candidates[i]);
    }
    return count;
}

/* Finds the positions of two vertices that are not adjacent, the lower first. False for a clique. */
static bool find_gap(Reducer *reducer, const Vertex *vertices, Vertex count, Vertex gap[2]) {
    for (gap[0] = 0; gap[0] < count; gap[0]++)
        for (gap[1] = count - 1; gap[1] > gap[0]; gap[1]--)
            if (!are_adjacent(reducer, vertices[gap[0]], vertices[gap[1]])) return true;
    return false;
}

static bool reduce_near_clique(Reducer *reducer, Vertex v, Vertex *neighbours) {
    const Vertex degree = reducer->degrees[v];
    const bool seeks_funnel = reducer->rules & RULE_FUNNEL && degree <= MAX_FUNNEL_DEGREE;
    const bool domination_covers_cliques = reducer->rules & RULE_DOMINATION && !reducer->weights;
    if (!seeks_funnel && (domination_covers_cliques || !(reducer->rules & RULE_SIMPLICIAL))) return false;
    Vertex gap[2], other_gap[2];
    if (!find_gap(reducer, neighbours, degree, gap))
        return reducer->rules & RULE_SIMPLICIAL && reduce_simplicial(reducer, v, neighbours);
    for (unsigned end = 0; end < 2 && seeks_funnel; end++) {
        swap(&neighbours[gap[end]], &neighbours[degree - 1]);
        if (!find_gap(reducer, neighbours, degree - 1, other_gap)) return fold_funnel(reducer, v, neighbours);
        swap(&neighbours[gap[end]], &neighbours[degree - 1]);
    }
    return false;
}

void reduce_locally(Reducer *reducer, Vertex v) {
    const Rules rules = reducer->rules;
    Vertex *neighbours = reducer->gathered;
    reducer_gather(reducer, v, neighbours);
    if (rules & RULE_NEIGHBOURHOOD && reducer->weights && reduce_heavy(reducer, &v, 1, neighbours)) return;
    if (rules & RULE_DOMINATION && remove_dominated(reducer, v, neighbours)) return;
    if (reduce_near_clique(reducer, v, neighbours)) return;
    if (rules & RULE_STRUCTION && reduce_by_struction(reducer, v, neighbours)) return;
    if (rules & RULE_FOUR_CYCLE) fold_four_cycle(reducer, v, neighbours);
}
