/* Merging in all lanes at once. Where two sets differ they induce a bipartite graph, most of which falls
 * apart when its leaves are taken again and again, which is exact. Only the rest needs a matching, lane by
 * lane. */
#include "search/ensemble.h"

#include <assert.h>

/* Leaves are stripped until a pass takes fewer than one for so many vertices that it visits. */
enum { VISITS_PER_LEAF = 4 };

static Lanes rotate(Lanes lanes, unsigned distance) {
    return lanes >> distance % LANE_COUNT | lanes << (LANE_COUNT - distance) % LANE_COUNT;
}

/* Takes v in the lanes where it has at most one disputed neighbour, and returns those lanes. */
static Lanes take_leaf(Ensemble *ensemble, Vertex v) {
    Lanes *const disputed = ensemble->disputed, *const sets = ensemble->sets;
    Lanes one = 0, two = 0;
    FOR_NEIGHBOURS (u, ensemble->graph, v) {
        two |= one & disputed[u];
        one |= disputed[u];
    }
    const Lanes taken = disputed[v] & ~two;
    if (!taken) return 0;
    sets[v] |= taken;
    disputed[v] &= ~taken;
    FOR_NEIGHBOURS (u, ensemble->graph, v) {
        assert(!(sets[u] & taken & ~disputed[u])); /* only disputed neighbours are evicted */
        sets[u] &= ~taken;
        disputed[u] &= ~taken;
    }
    return taken;
}

/* Returns how many of the `count` unsettled vertices are still disputed. Passes go to and fro, so that a long
 * path unravels whichever way it runs. */
static Vertex strip_leaves(Ensemble *ensemble, Vertex count, Effort *effort) {
    Vertex *const unsettled = ensemble->unsettled;
    for (bool is_backward = random_below(&ensemble->random, 2);; is_backward = !is_backward) {
        uint64_t leaves = 0;
        Work work = 0;
        for (Vertex i = 0; i < count; i++) {
            const Vertex v = unsettled[is_backward ? count - 1 - i : i];
            leaves += (unsigned)__builtin_popcountll(take_leaf(ensemble, v));
            work += 3 + graph_degree(ensemble->graph, v) / 2;
        }
        Vertex kept = 0;
        for (Vertex i = 0; i < count; i++) {
            unsettled[kept] = unsettled[i];
            kept += ensemble->disputed[unsettled[i]] != 0;
        }
        count = kept;
        if (!effort_spend(effort, work) || leaves * VISITS_PER_LEAF <= count) return count;
    }
}

/* Only the disputed vertices matter, so `lane` holds just the part of the set that lies among them. */
static Status match_lane(Ensemble *ensemble, unsigned lane, Vertex unsettled, Effort *effort) {
    Vertex *const differing = ensemble->differing;
    Vertex count = 0;
    for (Vertex i = 0; i < unsettled; i++) {
        differing[count] = ensemble->unsettled[i];
        count += (Vertex)(ensemble->disputed[differing[count]] >> lane & 1);
    }
    for (Vertex i = 0; i < count; i++)
        ensemble->lane[differing[i]] = ensemble->sets[differing[i]] >> lane & 1;
    Weight gain;
    const Status status = merge_difference(&ensemble->matcher, ensemble->graph, ensemble->lane, differing,
                                           count, TIES_KEEP, effort, &gain);
    for (Vertex i = 0; i < count; i++) {
        const Vertex v = differing[i];
        ensemble->sets[v] = (ensemble->sets[v] & ~((Lanes)1 << lane)) | (Lanes)ensemble->lane[v] << lane;
        ensemble->lane[v] = false;
    }
    effort_spend(effort, unsettled / 4 + count);
    return status;
}

Status ensemble_merge(Ensemble *ensemble, Lanes lanes, unsigned distance, Effort *effort) {
    Vertex count = 0;
    for (Vertex v = 0; v < ensemble->graph->vertices; v++) {
        ensemble->disputed[v] = (ensemble->sets[v] ^ rotate(ensemble->sets[v], distance)) & lanes;
        ensemble->unsettled[count] = v;
        count += ensemble->disputed[v] != 0;
    }
    effort->work += ensemble->graph->vertices / 2;
    count = strip_leaves(ensemble, count, effort);
    for (; count && lanes && effort->stop == STOP_NONE; lanes &= lanes - 1)
        TRY(match_lane(ensemble, (unsigned)__builtin_ctzll(lanes), count, effort));
    return STATUS_OK;
}

Status ensemble_gather(Ensemble *ensemble, double most_lanes, Effort *effort) {
    unsigned lanes = LANE_COUNT;
    while (lanes > 2 && lanes > most_lanes) lanes /= 2;
    for (lanes /= 2; lanes; lanes /= 2) TRY(ensemble_merge(ensemble, ((Lanes)1 << lanes) - 1, lanes, effort));
    return STATUS_OK;
}
