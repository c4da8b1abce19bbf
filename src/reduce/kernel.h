/* Exact reductions: a smaller graph whose best sets give the best sets of the input. */
#pragma once

#include "base/bits.h"
#include "graph/task.h"

/* Every rule but the 4-cycle has a weighted form. Vertices without neighbours are always taken. */
typedef enum {
    RULE_PENDANT = 1 << 0,
    RULE_SIMPLICIAL = 1 << 1,
    RULE_FOLD = 1 << 2,
    RULE_DOMINATION = 1 << 3,
    RULE_UNCONFINED = 1 << 4,
    RULE_TWIN = 1 << 5,
    RULE_FUNNEL = 1 << 6,
    RULE_FOUR_CYCLE = 1 << 7,
    RULE_LP = 1 << 8,
    RULE_NEIGHBOURHOOD = 1 << 9, /* with weights: a vertex that outweighs any set of its neighbours */
    RULE_STRUCTION = 1 << 10,

    /* Costly rules go on until nothing applies. Without this they are dropped once they do not pay. */
    RULES_EXHAUSTIVE = 1 << 11,

    RULES_QUICK = RULE_PENDANT | RULE_SIMPLICIAL | RULE_FOLD | RULE_NEIGHBOURHOOD,
    RULES_ALL = RULES_EXHAUSTIVE - 1
} Rule;

typedef unsigned Rules; /* a union of Rule values */

typedef struct {
    Graph graph;   /* weighted if the input is; shares the input's arrays if rules did next to nothing */
    Weight offset; /* the input's optimum less the kernel's */

    const Graph *input; /* must outlive the kernel */
    Arena arena;
    Vertex *origin; /* the input vertex that each kernel vertex stands for, ascending; NULL if the same */
    Bits *taken;    /* the input vertices that rules put in the set */
    struct Step *log;
    size_t steps;
} Kernel;

/* The most that kernel_reduce needs at once, the kernel included. Rules use more only if it is there. */
size_t kernel_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* If the effort stops, the kernel is larger but just as exact. */
Status kernel_reduce(Context *context, const Graph *graph, Rules rules, Effort *effort, Kernel *kernel);

/* Harmless on a zeroed or released kernel. */
void kernel_release(Kernel *kernel);

/* Overwrites `set` with an independent set of the input that weighs at least `offset` more than `kernel_set`.
 * If that is maximal, so is `set`. Returns its weight, which now and then is more than the sum. */
Weight kernel_lift(const Kernel *kernel, const bool *kernel_set, bool *set);

/* Overwrites `kernel_set` with an independent set of the kernel, not always maximal, that keeps what it can
 * of the input's independent `set`: as a rule it weighs at most `offset` less. */
Status kernel_project(const Kernel *kernel, const bool *set, bool *kernel_set);

/* Reduces the task's graph and runs `inner` on the kernel, from the task's set and with its target, bound
 * and embedding. Needs the larger of kernel_bytes and what `inner` needs beside the kernel. */
Status solve_on_kernel(Task *task, Rules rules, Solver *inner);

/* The same with a kernel of the task's graph that the caller has made. */
Status solve_with_kernel(Task *task, const Kernel *kernel, Solver *inner);

/* For such an `inner`: the task that its graph is the kernel of. NULL for any other task. */
Task *task_before_reduction(const Task *task);

/* Needed around any work on that task. The two share their bounds, and the kernel's ends if the other is
 * done. */
void kernel_task_synchronise(Task *task);
