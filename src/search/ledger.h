/* A graph's components, each with its own bound. One whose set meets its bound is settled and left alone. */
#pragma once

#include "graph/components.h"
#include "graph/task.h"

typedef struct {
    Weight bound;
    Work extent;
    double next_bound_passes; /* the least for another attempt at the bound */
    bool is_dense;
    bool is_bound_final; /* covers will not lower it any further */
} Account;

typedef struct {
    Arena arena;
    Components components;
    Account *accounts; /* NULL until the first review */
    bool *is_settled;  /* by vertex */
    Vertex *local;     /* working space for graph_induce */
    Work open_extent;  /* of the components that are not settled */
    Work dense_extent; /* of those among them that are known to be dense */
} Ledger;

/* Of the work for each component, in passes over it. */
typedef struct {
    double proving, dense_search;
} Allowance;

/* The least. A review skips whatever does not fit in the rest. */
size_t ledger_bytes(Vertex vertices);

/* Close the ledger even after a failure. */
Status ledger_open(Task *task, Ledger *ledger);
void ledger_close(Ledger *ledger);

/* Takes each open component in turn: searches it if it is dense, tries to solve it exactly if it is small,
 * and lowers its bound. The task's set stays maximal. */
Status ledger_review(Task *task, Ledger *ledger, Allowance allowance);
