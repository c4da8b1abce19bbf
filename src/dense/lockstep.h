/* Runs local searches side by side. They meet only between rounds of counted work, so runs repeat exactly. */
#pragma once

#include "base/parameters.h"
#include "dense/walk.h"
#include "graph/task.h"

/* One thread's view of the task. */
typedef struct {
    const DenseGraph *dense;
    const Parameters *parameters;
    const void *shared; /* as in the Lockstep */
    Effort effort;      /* for this round */
    Random random;
    Weight goal;
    Weight best;   /* of all threads when the round began, or better */
    Bits *outside; /* the complement of this thread's best set; at first, of the task's */
} Searcher;

/* A search that can be paused. */
typedef struct {
    size_t (*bytes)(Vertex vertices, ArcCount arcs);

    /* Returns its state, which starts from the searcher's set. Leaves a failure in the arena's status. */
    void *(*open)(Arena *arena, Searcher *searcher);

    /* Goes on until the searcher's effort stops. */
    void (*run)(void *state, Searcher *searcher);
} DenseMethod;

/* Keeps the set if it is the best, and stops the effort if it meets the goal. */
void searcher_record(Searcher *searcher, const Bits *outside, Weight weight);

/* For after each move: records the set and spends the work. True to go on. */
static inline bool searcher_step(Searcher *searcher, Walk *walk) {
    if (walk->weight > searcher->best) searcher_record(searcher, walk->outside, walk->weight);
    return effort_spend(&searcher->effort, walk_take_work(walk));
}

enum { MOST_METHODS = 4 };

/* The methods that each thread gives a round in turn. */
typedef struct {
    size_t count;
    const DenseMethod *methods[MOST_METHODS];
    const void *shared; /* whatever a method wants all threads to read */
    bool seeks_bound;   /* with a small share of the work, for an algorithm that runs by itself */
} Lockstep;

size_t lockstep_bytes(const Lockstep *lockstep, Vertex vertices, ArcCount arcs, unsigned threads);

/* Does what a Solver does. */
Status lockstep_solve(Task *task, const Lockstep *lockstep);
