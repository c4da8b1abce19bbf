/* Graphs and checks that the search's suites share. */
#pragma once

#include "graph/task.h"
#include "support/samples.h"

/* Sample `index` of an endless series of graphs of up to `most` vertices. It begins with the empty, the
 * one-vertex and an edgeless graph, and mixes in weights that overflow 32 bits when added. */
Graph nth_graph(Context *context, unsigned index, Vertex most, bool weighted);

/* A triangular lattice on a torus whose side is a multiple of 3. A third of its vertices is a best set. */
Graph triangular_torus(Context *context, Vertex side);

/* A random maximal independent set, less about a quarter of its members. */
void draw_set(const Graph *graph, Random *random, bool *set);

/* By brute force, the best weight among the vertices that are not removed. */
Weight optimum_without(Context *context, const Graph *graph, const bool *is_removed);

typedef struct {
    Work work_limit;
    unsigned threads;   /* 0 for one */
    SolverBytes *bytes; /* if given, the solver gets no more memory than this asks for */
    uint64_t seed;
    const struct Parameters *parameters;
} SolverTrial;

/* Runs a solver from `set`, and requires all that a Solver promises. The task's pointers are not to be used.
 */
Task run_solver(Context *context, Solver *solver, const Graph *graph, SolverTrial trial, bool *set);
