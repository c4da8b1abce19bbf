/* A graph's components, each with its own bound. One whose set meets its bound is settled and left alone. */
#pragma once

#include "graph/components.h"
#include "graph/task.h"

typedef struct {
    Arena arena;
    bool *is_settled;  /* by vertex */
    Work open_extent;  /* of the components that are not settled */
    Work dense_extent; /* of those among them that are known to be dense */

    /* These wait for the first update, since a short search never needs them. */
    Components components;
    Weight *bounds;
    Work *extents;
    Vertex *local; /* working space for graph_induce */
    Weight bound;  /* the sum of the bounds */
} ComponentTable;

/* The least. A component whose copy does not fit in the rest is skipped. */
size_t component_table_bytes(Vertex vertices);

/* The most components that a table has. A kernel has none of under four vertices, and a graph with more is
 * treated as one. */
static inline size_t most_components(Vertex vertices) {
    return vertices / 4 + 1;
}

/* Close the table even after a failure. */
Status component_table_open(const Task *task, ComponentTable *table);
void component_table_close(ComponentTable *table);

/* Brings the rest of the table and the task's bound up to date with the bounds and the task's set. */
Status component_table_update(ComponentTable *table, Task *task);

static inline bool component_is_open(const ComponentTable *table, Vertex index) {
    return !table->is_settled[component_members(&table->components, index)[0]];
}

bool component_is_dense(const ComponentTable *table, Vertex index);

/* Does what a Solver does, to the task of one component. */
typedef Status ComponentSolver(Task *part, Vertex index, void *state);

/* Runs the solver with at most `work`, and takes over its set and bound. */
Status solve_component(ComponentTable *table, Task *task, Vertex index, Work work, ComponentSolver *solver,
                       void *state);
