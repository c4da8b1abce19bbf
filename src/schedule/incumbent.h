/* The one owner of a run's best weight and bound. Solvers offer to it, however deep in kernels, components or
 * scratch graphs they work. The trace, the checkpoint and the progress bar read it. */
#pragma once

#include "base/bits.h"
#include "base/effort.h"

#define NO_TARGET INT64_MAX
#define NO_SET ((Weight)-1)

enum { METHOD_CAPACITY = 24 };

typedef struct {
    const char *name;
    Work work;
    Weight gain;
} MethodTotal;

typedef struct Incumbent Incumbent;

/* Called after each offer. `set` is the best set, in the outermost problem's own form, if the monitor's
 * save_due is set, and otherwise NULL. It need not be maximal. */
typedef Status IncumbentReader(void *reader, const Incumbent *incumbent, const void *set);

/* Weights here are those of an independent set or a clique, never of a cover. */
struct Incumbent {
    Monitor *monitor;
    Weight weight; /* NO_SET before the first offer; never falls */
    Weight bound;  /* proven; never rises */
    Weight target;

    IncumbentReader *read; /* optional */
    void *reader;

    MethodTotal methods[METHOD_CAPACITY];
    size_t method_count;
};

Incumbent incumbent_start(Monitor *monitor, Weight bound);

/* STOP_OPTIMAL, STOP_TARGET or STOP_NONE. */
StopReason incumbent_verdict(const Incumbent *incumbent);

/* Where a subproblem lies in the whole. When zeroed, it lies nowhere and its offers are dropped. */
typedef struct Embedding Embedding;
struct Embedding {
    Incumbent *incumbent;
    Weight offset; /* what a set of the subproblem gains by becoming one of the whole */
    bool is_exact; /* the subproblem's optimum and the offset make the whole's, so its bounds carry over */

    /* Returns the parent's best set, given the subproblem's. `weight` is in the whole's terms, and rises if
     * the parent has a heavier set of its own. The outermost embedding has no parent and no lift. */
    const void *(*lift)(void *state, const void *set, Weight *weight);
    void *state;
    const Embedding *parent;
};

static inline Embedding embedding_of_whole(Incumbent *incumbent) {
    return (Embedding){.incumbent = incumbent, .is_exact = true};
}

/* For a subproblem whose sets gain `offset` in the parent. The caller adds the lift. */
static inline Embedding embedding_within(const Embedding *parent, Weight offset, bool is_exact) {
    return (Embedding){.incumbent = parent->incumbent,
                       .offset = parent->offset + offset,
                       .is_exact = parent->is_exact && is_exact,
                       .parent = parent};
}

/* Offers a subproblem's best set and its bound. Only the thread that began the run may call it. The set is
 * looked at only when a save is due, and may be NULL if it is not at hand: the save then waits. */
Status incumbent_offer(const Embedding *embedding, const void *set, Weight weight, Weight bound);

/* The work and the gain so far that no method has been credited with. */
typedef struct {
    Work work;
    Weight gain;
} Uncredited;

/* A method's turn lies between these two calls. It is credited with what the methods that it calls leave
 * over. Both do nothing without an incumbent. `name` must outlive the run. */
Uncredited incumbent_begin_method(const Incumbent *incumbent, const Effort *effort);
void incumbent_end_method(Incumbent *incumbent, const Effort *effort, const char *name, Uncredited before);
