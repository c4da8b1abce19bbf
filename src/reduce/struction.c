/* The struction (Ebenegger, Hammer and de Werra) takes a vertex v and replaces its neighbours by one vertex
 * for each pair of them that is not adjacent. In general that adds many edges. Where no two such pairs share
 * a vertex, as around the hub of a wheel of four, it only contracts each pair, and that is the form applied
 * here. */
#include "reduce/rules.h"

#include "reduce/lists.h"

/* Gives each position that of the one neighbour which it is not adjacent to, or its own. False if one has
 * more. */
static bool pair_off(Reducer *reducer, const Vertex *neighbours, Vertex degree, Vertex *mates) {
    for (Vertex i = 0; i < degree; i++) mates[i] = i;
    for (Vertex i = 0; i < degree; i++)
        for (Vertex k = i + 1; k < degree; k++) {
            if (are_adjacent(reducer, neighbours[i], neighbours[k])) continue;
            if (mates[i] != i || mates[k] != k) return false;
            mates[i] = k;
            mates[k] = i;
        }
    return true;
}

/* No neighbour outweighs v, so some best set holds v or a whole pair. */
bool reduce_by_struction(Reducer *reducer, Vertex v, const Vertex *neighbours) {
    const Vertex degree = reducer->degrees[v];
    const Weight weight = weight_of(reducer, v);
    if (degree < 4 || degree > MAX_FUNNEL_DEGREE) return false;
    for (Vertex i = 0; i < degree; i++)
        if (reducer->degrees[neighbours[i]] < degree - 1 || weight_of(reducer, neighbours[i]) > weight)
            return false;
    Vertex mates[MAX_FUNNEL_DEGREE];
    if (!pair_off(reducer, neighbours, degree, mates) || !reducer_can_log(reducer, degree)) return false;
    for (Vertex i = 0; i < degree; i++) {
        const ArcCount joint =
            (ArcCount)reducer->degrees[neighbours[i]] + reducer->degrees[neighbours[mates[i]]];
        if (i < mates[i] && !list_can_hold(reducer, neighbours[i], joint)) return false;
    }

    reducer_accept(reducer, v);
    for (Vertex i = 0; i < degree; i++) {
        const Vertex heir = neighbours[i], mate = neighbours[mates[i]];
        if (mate == heir) reducer_remove(reducer, heir);
        if (i >= mates[i]) continue;
        reducer_reweigh(reducer, heir, weight_of(reducer, mate) - weight);
        reducer_remove(reducer, mate);
        if (!is_live(reducer, heir)) continue;
        reducer_log(reducer, STEP_UNLESS, v, heir);
        reducer_log(reducer, STEP_IMPLIED, mate, heir);
        list_inherit(reducer, heir, mate);
    }
    return true;
}
