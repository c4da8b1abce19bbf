/* 64 independent sets of one unweighted graph, side by side: each vertex has a word, and each set a lane of
 * one bit in it. A few bitwise operations per arc then anneal or merge all of them at once. */
#pragma once

#include "base/random.h"
#include "graph/matching.h"
#include "search/cooling.h"

typedef uint64_t Lanes;

enum {
    LANE_COUNT = 64,
    SETTLING_SWEEPS = 3 /* the fewest that end an anneal */
};
#define ALL_LANES UINT64_MAX

typedef struct {
    Arena arena;
    const Graph *graph;
    Random random;
    Lanes *sets;

    /* For annealing. */
    Vertex *plan;            /* a sweep, as runs: a degree, a count, and so many vertices with their lists */
    uint8_t *often, *seldom; /* random bits, for the moves that lose nothing and those that lose one */

    /* For merging. */
    Lanes *disputed;
    Vertex *unsettled, *differing;
    bool *lane;
    Matcher matcher;
} Ensemble;

size_t ensemble_bytes(Vertex vertices, ArcCount arcs);

/* Every set starts empty. Close the ensemble even after a failure. */
Status ensemble_open(Context *context, const Graph *graph, uint64_t seed, Ensemble *ensemble);
void ensemble_close(Ensemble *ensemble);

void ensemble_put(Ensemble *ensemble, Lanes lanes, const bool *set);
void ensemble_get(const Ensemble *ensemble, unsigned lane, bool *set);

/* What one sweep over all vertices spends. */
Work ensemble_sweep_work(const Graph *graph);

/* Anneals every set, ending with sweeps in which none loses. The sets need not be maximal afterwards. */
void ensemble_anneal(Ensemble *ensemble, Cooling cooling, uint64_t sweeps, Effort *effort);

/* Makes the set in each of `lanes` the largest within its union with the set `distance` lanes on, cyclically.
 * If the effort stops, none is smaller than it was. */
Status ensemble_merge(Ensemble *ensemble, Lanes lanes, unsigned distance, Effort *effort);

/* A knock-out that leaves the best of the lanes in the first. No more than `most_lanes` take part. */
Status ensemble_gather(Ensemble *ensemble, double most_lanes, Effort *effort);
