/* What is left of a task's graph once some vertices are fixed in the set and their neighbours are out. */
#pragma once

#include "graph/task.h"

typedef struct {
    Task *task;
    const bool *fixed; /* independent; must not change while the remainder is open */
    Weight offset;     /* its weight */
    Graph graph;
    Vertex *members; /* the task's vertex for each of `graph` */
    bool *set;       /* for the caller; starts empty */
} Remainder;

size_t remainder_bytes(Vertex vertices, ArcCount arcs);

/* Close it on failure too. */
Status remainder_open(Task *task, const bool *fixed, Remainder *remainder);
void remainder_close(Remainder *remainder);

/* Makes `set` the part of the task's set that lies in the remainder. */
void remainder_inherit(Remainder *remainder);

/* Makes the fixed vertices and a maximal set of the remainder the task's set, if they are heavier. */
void remainder_take(const Remainder *remainder, const bool *set, Weight weight);

/* The same, with a report either way. */
Status remainder_offer(const Remainder *remainder, const bool *set, Weight weight);
