/* What the stages of one clique search share. */
#pragma once

#include "clique/clique.h"

typedef struct {
    Context *context;
    const Store *store;
    const CliqueSettings *settings;
    Effort *effort;
    Random random;
    Vertex allowed_count;

    Embedding whole;
    Bits *set;       /* a clique of the incumbent's weight, except while a solver holds a heavier one */
    Weight unloaded; /* bounds every clique with a vertex that is not in memory */
} CliqueRun;

static inline Weight clique_weight(const CliqueRun *run) {
    return run->whole.incumbent->weight;
}

static inline Weight clique_bound(const CliqueRun *run) {
    return run->whole.incumbent->bound;
}

static inline bool clique_is_open(const CliqueRun *run) {
    return incumbent_verdict(run->whole.incumbent) == STOP_NONE && effort_check(run->effort);
}

/* Offers the run's set, which has this weight. */
static inline Status clique_offer(const CliqueRun *run, Weight weight) {
    return incumbent_offer(&run->whole, run->set, weight, clique_bound(run));
}

/* Lowers the bound, given one for the cliques in memory that are heavier than the best. */
static inline Status clique_prove(const CliqueRun *run, Weight bound) {
    const Weight weight = clique_weight(run);
    return incumbent_offer(&run->whole, run->set, weight, MAX(weight, MAX(bound, run->unloaded)));
}
