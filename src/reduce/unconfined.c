/* Suppose that every best set holds v, and follow what else they must all hold. If a neighbour could then
 * replace some of those vertices at no loss, v is unconfined and can go. Before anything is added to v this
 * is domination, and with weights the single-edge rule. */
#include "reduce/rules.h"

#include "reduce/lists.h"

typedef struct {
    Reducer *reducer;
    Vertex beside, supposed; /* the marks of the supposed vertices' neighbours, and of those themselves */
    Vertex *frontier;        /* the neighbours that may yet replace any */
    Vertex frontier_size;
    Vertex supposed_count;
} Supposition;

typedef enum { RIVAL_WINS, RIVAL_NEEDS_ONE, RIVAL_UNDECIDED, RIVAL_LOSES } Verdict;

static bool suppose(Supposition *supposition, Vertex v) {
    Reducer *reducer = supposition->reducer;
    if (supposition->supposed_count == MAX_SUPPOSED ||
        reducer->degrees[v] > MAX_GATHERED - supposition->frontier_size)
        return false;
    supposition->supposed_count++;
    reducer->marks[v] = supposition->supposed;
    list_tidy(reducer, v);
    FOR_LIVE (u, reducer, v) {
        if (reducer->marks[u] == supposition->beside) continue;
        reducer->marks[u] = supposition->beside;
        supposition->frontier[supposition->frontier_size++] = u;
    }
    reducer->work += 2 + reducer->lists[v].size / 2;
    return true;
}

/* Weighs a neighbour against what could stand in its way. If one vertex alone stops it, that is `obstacle`.
 */
static Verdict judge(const Supposition *supposition, Vertex rival, Vertex *obstacle) {
    Reducer *reducer = supposition->reducer;
    Weight margin = weight_of(reducer, rival), outside = 0;
    Vertex obstacles = 0;
    list_tidy(reducer, rival);
    reducer->work += 2;
    const Vertex *entries = entries_of(reducer, rival), size = reducer->lists[rival].size;
    for (Vertex i = 0; i < size; i++) {
        const Vertex u = entries[i];
        reducer->work++;
        if (reducer->marks[u] == supposition->beside || !is_live(reducer, u)) continue;
        if (reducer->marks[u] == supposition->supposed) {
            margin -= weight_of(reducer, u);
            if (margin < 0) return RIVAL_LOSES;
        } else {
            *obstacle = u;
            outside += weight_of(reducer, u);
            if (++obstacles > 1 && outside > margin) return RIVAL_UNDECIDED;
        }
    }
    if (outside <= margin) return RIVAL_WINS;
    return obstacles == 1 ? RIVAL_NEEDS_ONE : RIVAL_UNDECIDED;
}

static bool is_unconfined(Reducer *reducer, Vertex v) {
    const Vertex stamp = reducer_stamp(reducer);
    Supposition supposition = {reducer, stamp, stamp + 1, reducer->gathered, 0, 0};
    for (bool has_grown = suppose(&supposition, v); has_grown;) {
        has_grown = false;
        for (Vertex i = 0; i < supposition.frontier_size;) {
            Vertex obstacle = NO_VERTEX;
            const Verdict verdict = judge(&supposition, supposition.frontier[i], &obstacle);
            if (verdict == RIVAL_WINS) return true;
            if (verdict == RIVAL_UNDECIDED)
                i++;
            else
                supposition.frontier[i] = supposition.frontier[--supposition.frontier_size];
            if (verdict == RIVAL_NEEDS_ONE) has_grown |= suppose(&supposition, obstacle);
        }
    }
    return false;
}

void reduce_if_unconfined(Reducer *reducer, Vertex v) {
    if (is_unconfined(reducer, v)) reducer_remove(reducer, v);
}
