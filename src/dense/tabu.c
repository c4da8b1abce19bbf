#include "dense/tabu.h"

enum {
    EPOCH_STEPS = 1 << 14,
    LEAST_SPREAD = 6, /* of tenures; up to twice as much is drawn, and with weights four times */
    WHEEL = 32,       /* above the longest tenure */
    LEAST_KICK_PERIOD = 16,
    KICK_PERIODS = 8 /* each twice the last */
};

typedef struct {
    Walk walk;
    uint64_t step;
    Bits *barred;

    /* Lists, linked through `later`, of the vertices that are let in again at each step modulo WHEEL. */
    Vertex released[WHEEL], *later;
    Vertex *candidates;

    /* No one setting suits all graphs, so each epoch draws its own. */
    uint32_t tenure_spread, kick_period;
} Tabu;

typedef struct {
    Vertex in, out;
    Weight gain;
    Vertex ties;
} TabuMove;

static size_t state_bytes(Vertex vertices, ArcCount arcs) {
    (void)arcs;
    return walk_bytes(vertices) + bits_bytes(vertices) + 2 * sizeof(Vertex) * vertices + 3 * KIB;
}

static void *open_state(Arena *arena, Searcher *searcher) {
    const DenseGraph *dense = searcher->dense;
    Tabu *tabu = LINE_ARRAY(arena, Tabu, 1);
    if (!tabu) return NULL;
    tabu->walk = walk_open(arena, dense);
    tabu->barred = LINE_ARRAY(arena, Bits, dense->words);
    tabu->later = LINE_ARRAY(arena, Vertex, dense->graph->vertices);
    tabu->candidates = LINE_ARRAY(arena, Vertex, dense->graph->vertices);
    if (arena->status != STATUS_OK) return NULL;
    for (size_t slot = 0; slot < WHEEL; slot++) tabu->released[slot] = NO_VERTEX;
    walk_load(&tabu->walk, searcher->outside);
    return tabu;
}

/* A vertex that leaves the set may not come back for a few steps. */
static void move(Tabu *tabu, Vertex in, Vertex out, Random *random) {
    walk_move(&tabu->walk, in, out);
    if (out == NO_VERTEX) return;
    Vertex *slot = &tabu->released[(tabu->step + 2 + random_below(random, tabu->tenure_spread)) % WHEEL];
    bits_add(tabu->barred, out);
    tabu->later[out] = *slot;
    *slot = out;
}

static void begin_step(Tabu *tabu, Random *random) {
    if (tabu->step % EPOCH_STEPS == 0) {
        const bool weighted = tabu->walk.dense->graph->weights;
        tabu->tenure_spread = LEAST_SPREAD + random_below(random, (weighted ? 3 : 1) * LEAST_SPREAD + 1);
        tabu->kick_period = (weighted ? 1U : 4U) * LEAST_KICK_PERIOD << random_below(random, KICK_PERIODS);
    }
    Vertex *slot = &tabu->released[++tabu->step % WHEEL];
    for (; *slot != NO_VERTEX; *slot = tabu->later[*slot]) bits_remove(tabu->barred, *slot);
}

/* Forces a random vertex in. */
static void kick(Tabu *tabu, Random *random) {
    Walk *walk = &tabu->walk;
    const Vertex in = walk_pick(walk, walk->outside, tabu->barred, random);
    if (in == NO_VERTEX) return;
    while (!bits_has(walk->free, in)) move(tabu, NO_VERTEX, walk_blocker(walk, in), random);
    move(tabu, in, NO_VERTEX, random);
}

static TabuMove random_move(Tabu *tabu, Random *random) {
    Walk *walk = &tabu->walk;
    Vertex in = walk->none_free ? NO_VERTEX : walk_pick(walk, walk->free, tabu->barred, random);
    if (in != NO_VERTEX) return (TabuMove){.in = in, .out = NO_VERTEX};
    in = walk_pick(walk, walk->swappable, tabu->barred, random);
    return (TabuMove){.in = in, .out = in == NO_VERTEX ? NO_VERTEX : walk_blocker(walk, in)};
}

static inline void consider(TabuMove *best, Vertex in, Vertex out, Weight gain, Random *random) {
    if (gain > best->gain)
        *best = (TabuMove){in, out, gain, 1};
    else if (gain == best->gain && random_below(random, ++best->ties) == 0)
        *best = (TabuMove){in, out, gain, best->ties};
}

static TabuMove heaviest_move(Tabu *tabu, Random *random) {
    Walk *walk = &tabu->walk;
    const Weight *weights = walk->dense->graph->weights;
    Vertex *found = tabu->candidates;
    TabuMove best = {NO_VERTEX, NO_VERTEX, INT64_MIN, 0};
    for (Vertex i = walk->none_free ? 0 : walk_gather(walk, walk->free, tabu->barred, found); i-- > 0;)
        consider(&best, found[i], NO_VERTEX, weights[found[i]], random);
    for (Vertex i = walk_gather(walk, walk->swappable, tabu->barred, found); i-- > 0;) {
        const Vertex out = walk_blocker(walk, found[i]);
        consider(&best, found[i], out, weights[found[i]] - weights[out], random);
    }
    if (best.gain >= 0) return best;
    for (Vertex i = walk_gather(walk, walk->dense->all, walk->outside, found); i-- > 0;)
        consider(&best, NO_VERTEX, found[i], -weights[found[i]], random);
    return best;
}

static void run(void *state, Searcher *searcher) {
    Tabu *tabu = state;
    Random *random = &searcher->random;
    do {
        begin_step(tabu, random);
        const TabuMove next =
            searcher->dense->graph->weights ? heaviest_move(tabu, random) : random_move(tabu, random);
        const bool adds = next.in != NO_VERTEX && next.out == NO_VERTEX, stuck = next.in == next.out;
        if (stuck || (!adds && random_below(random, tabu->kick_period) == 0))
            kick(tabu, random);
        else
            move(tabu, next.in, next.out, random);
    } while (searcher_step(searcher, &tabu->walk));
}

const DenseMethod TABU_METHOD = {state_bytes, open_state, run};
