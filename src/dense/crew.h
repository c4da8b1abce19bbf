/* Runs local searches side by side. They meet only between rounds of counted work, so runs repeat exactly. */
#pragma once

#include "base/parameters.h"
#include "dense/walk.h"
#include "graph/task.h"

/* One thread's view of the task. */
typedef struct {
    const Board *board;
    const Parameters *parameters;
    Effort effort; /* for this round */
    Random random;
    Weight goal;
    Weight best;   /* of the whole crew when the round began, or better */
    Bits *outside; /* the complement of this thread's best set; at first, of the task's */
} Scout;

/* A search that can be paused. */
typedef struct {
    size_t (*bytes)(Vertex vertices, ArcCount arcs);

    /* Returns its state, which starts from the scout's set. Leaves a failure in the arena's status. */
    void *(*open)(Arena *arena, Scout *scout);

    /* Goes on until the scout's effort stops. */
    void (*run)(void *state, Scout *scout);
} Method;

/* Keeps the set if it is the best, and stops the effort if it meets the goal. */
void scout_record(Scout *scout, const Bits *outside, Weight weight);

/* For after each move: records the set and spends the work. True to go on. */
static inline bool scout_step(Scout *scout, Walk *walk) {
    if (walk->weight > scout->best) scout_record(scout, walk->outside, walk->weight);
    return effort_spend(&scout->effort, walk_take_work(walk));
}

enum { MOST_METHODS = 4 };

/* The methods that each thread gives a round in turn. */
typedef struct {
    size_t count;
    const Method *methods[MOST_METHODS];
} Rota;

size_t crew_bytes(const Rota *rota, Vertex vertices, ArcCount arcs, unsigned threads);

/* Does what a Solver does. */
Status crew_solve(Task *task, const Rota *rota);
