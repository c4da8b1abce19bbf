/* The best clique of a stored graph so far, and what is proven about better ones. */
#pragma once

#include "base/random.h"
#include "solve/solve.h"

typedef struct {
    Context *context;
    const Store *store;
    const SolveSettings *settings;
    Effort *effort;
    Random random;
    bool weighted; /* weights are wanted, and the store has them */
    Weight target;
    Embedding embedding;

    Bits *set;
    Weight weight, bound;
    Weight unloaded; /* bounds every clique with a vertex that is not in memory */
} Record;

static inline bool record_is_open(const Record *record) {
    return record->weight < MIN(record->target, record->bound) && effort_check(record->effort);
}

/* Lowers the bound, given one for the cliques in memory that are heavier than the best. */
static inline void record_prove(Record *record, Weight bound) {
    record->bound = MIN(record->bound, MAX(record->weight, MAX(bound, record->unloaded)));
}

/* Offers the best clique, or only of the weight `reached` if a search holds a heavier one. */
static inline Status record_report(const Record *record, Weight reached) {
    return incumbent_offer(&record->embedding, reached <= record->weight ? record->set : NULL,
                           MAX(reached, record->weight), record->bound);
}
