#include "dense/pls.h"

#include <math.h>
#include <string.h>

typedef enum { STAGE_RANDOM, STAGE_PENALTY, STAGE_DEGREE } Stage;

typedef struct {
    Walk walk;
    Stage stage;
    uint32_t iterations_left;
    Bits *used;                        /* swapped out since the last addition: the paper's U */
    Bits *random_pause, *degree_pause; /* the vertices outside the set where each of these stages ended */
    Vertex *candidates;

    /* A candidate outside these has the least cost there can be, and is found without a look at each. */
    Bits *penalised, *above_least_degree; /* the second is NULL if too few are outside it */
    Bits *shunned;                        /* working space */

    /* Penalties fall all at once, by raising `floor`: a vertex's is what its level has above that. */
    uint64_t *levels, floor;
    uint32_t delay, since_fall;
} Pls;

static size_t state_bytes(Vertex vertices, ArcCount arcs) {
    (void)arcs;
    return walk_bytes(vertices) + 6 * bits_bytes(vertices) + vertices * (sizeof(Vertex) + sizeof(uint64_t)) +
           4 * KIB;
}

static Bits *find_above_least_degree(Arena *arena, const DenseGraph *dense) {
    const Graph *graph = dense->graph;
    Bits *above = graph->weights ? NULL : LINE_ARRAY(arena, Bits, dense->words);
    if (!above) return NULL;
    Vertex least = dense->max_degree;
    for (Vertex v = 0; v < graph->vertices; v++) least = MIN(least, graph_degree(graph, v));
    for (Vertex v = 0; v < graph->vertices; v++) bits_put(above, v, graph_degree(graph, v) > least);
    return bits_count(above, graph->vertices) < graph->vertices / 4 * 3 ? above : NULL;
}

static void *open_state(Arena *arena, Searcher *searcher) {
    const DenseGraph *dense = searcher->dense;
    const Vertex vertices = dense->graph->vertices;
    Pls *pls = LINE_ARRAY(arena, Pls, 1);
    if (!pls) return NULL;
    *pls = (Pls){.iterations_left = searcher->parameters->pls_random_stage,
                 .delay = searcher->parameters->pls_penalty_delay};
    pls->walk = walk_open(arena, dense);
    pls->used = LINE_ARRAY(arena, Bits, dense->words);
    pls->random_pause = LINE_ARRAY(arena, Bits, dense->words);
    pls->degree_pause = LINE_ARRAY(arena, Bits, dense->words);
    pls->penalised = LINE_ARRAY(arena, Bits, dense->words);
    pls->above_least_degree = find_above_least_degree(arena, dense);
    pls->shunned = LINE_ARRAY(arena, Bits, dense->words);
    pls->candidates = LINE_ARRAY(arena, Vertex, vertices);
    pls->levels = LINE_ARRAY(arena, uint64_t, vertices);
    if (arena->status != STATUS_OK) return NULL;
    memcpy(pls->degree_pause, searcher->outside, dense->words * sizeof(Bits));
    walk_load(&pls->walk, searcher->outside);
    return pls;
}

/* Lower is better. With weights, a degree counts against what the vertex would gain. */
static inline int64_t selection_cost(Pls *pls, Vertex v, bool swapping) {
    const Graph *graph = pls->walk.dense->graph;
    if (pls->stage == STAGE_PENALTY) return (int64_t)MAX(pls->levels[v], pls->floor);
    if (!graph->weights) return graph_degree(graph, v);
    return (swapping ? graph->weights[walk_blocker(&pls->walk, v)] : 0) - graph->weights[v];
}

/* One of the free vertices, or of the unused swappable ones; NO_VERTEX if there is none. */
static Vertex select_vertex(Pls *pls, bool swapping, Random *random) {
    Walk *walk = &pls->walk;
    const Bits *among = swapping ? walk->swappable : walk->free,
               *barred = swapping ? pls->used : walk->dense->none;
    if (pls->stage == STAGE_RANDOM) return walk_pick(walk, among, barred, random);
    const Bits *costly = pls->stage == STAGE_PENALTY ? pls->penalised : pls->above_least_degree;
    if (costly) {
        for (size_t word = 0; word < walk->dense->words; word++)
            pls->shunned[word] = barred[word] | costly[word];
        const Vertex v = walk_pick(walk, among, pls->shunned, random);
        if (v != NO_VERTEX) return v;
    }
    const Vertex count = walk_gather(walk, among, barred, pls->candidates);
    if (count == 0) return NO_VERTEX;
    int64_t least = INT64_MAX;
    Vertex ties = 0;
    for (Vertex i = 0; i < count; i++) {
        const Vertex v = pls->candidates[i];
        const int64_t cost = selection_cost(pls, v, swapping);
        ties = cost < least ? 0 : ties;
        least = MIN(least, cost);
        pls->candidates[ties] = v;
        ties += cost == least;
    }
    return pls->candidates[random_below(random, ties)];
}

static void forget_used(Pls *pls) {
    memset(pls->used, 0, pls->walk.dense->words * sizeof(Bits));
}

/* Adds a vertex, or else swaps one. False if neither is possible, which ends the iteration. */
static bool advance(Pls *pls, Random *random) {
    Vertex in = pls->walk.none_free ? NO_VERTEX : select_vertex(pls, false, random), out = NO_VERTEX;
    if (in != NO_VERTEX) {
        forget_used(pls);
    } else {
        in = select_vertex(pls, true, random);
        if (in == NO_VERTEX) return false;
        out = walk_blocker(&pls->walk, in);
        bits_add(pls->used, out);
    }
    walk_move(&pls->walk, in, out);
    return true;
}

/* The delay between falls adapts, so that about the wanted share of the vertices has a penalty. */
static void update_penalties(Pls *pls, const Parameters *parameters) {
    Walk *walk = &pls->walk;
    const Vertex vertices = walk->dense->graph->vertices;
    const Vertex size = walk_gather(walk, walk->dense->all, walk->outside, pls->candidates);
    for (Vertex i = 0; i < size; i++) {
        uint64_t *level = &pls->levels[pls->candidates[i]];
        *level = MAX(*level, pls->floor) + 1;
        bits_add(pls->penalised, pls->candidates[i]);
    }
    if (++pls->since_fall < pls->delay) return;
    pls->since_fall = 0;
    pls->floor++;
    Vertex penalised = 0;
    for (Vertex i = walk_gather(walk, pls->penalised, walk->dense->none, pls->candidates); i-- > 0;) {
        const bool stays = pls->levels[pls->candidates[i]] > pls->floor;
        if (!stays) bits_remove(pls->penalised, pls->candidates[i]);
        penalised += stays;
    }
    if (penalised < vertices * parameters->pls_penalised_percent / 100)
        pls->delay++;
    else if (pls->delay > 1)
        pls->delay--;
}

static void next_stage(Pls *pls, const Parameters *parameters) {
    Walk *walk = &pls->walk;
    const size_t bytes = walk->dense->words * sizeof(Bits);
    switch (pls->stage) {
    case STAGE_RANDOM:
        memcpy(pls->random_pause, walk->outside, bytes);
        pls->stage = STAGE_PENALTY;
        pls->iterations_left = parameters->pls_penalty_stage;
        break;
    case STAGE_PENALTY:
        walk_load(walk, pls->degree_pause);
        pls->stage = STAGE_DEGREE;
        pls->iterations_left = parameters->pls_degree_stage;
        break;
    case STAGE_DEGREE:
        memcpy(pls->degree_pause, walk->outside, bytes);
        walk_load(walk, pls->random_pause);
        pls->stage = STAGE_RANDOM;
        pls->iterations_left = parameters->pls_random_stage;
        break;
    }
}

static void end_iteration(Pls *pls, Searcher *searcher) {
    update_penalties(pls, searcher->parameters);
    forget_used(pls);
    if (pls->stage == STAGE_PENALTY) walk_clear(&pls->walk);
    walk_force(&pls->walk, random_below(&searcher->random, searcher->dense->graph->vertices));
    pls->iterations_left--;
    while (pls->iterations_left == 0) next_stage(pls, searcher->parameters);
}

static void run(void *state, Searcher *searcher) {
    Pls *pls = state;
    do {
        if (!advance(pls, &searcher->random)) end_iteration(pls, searcher);
    } while (searcher_step(searcher, &pls->walk));
}

const DenseMethod PLS_METHOD = {state_bytes, open_state, run};
static const Lockstep PLS_ALONE = {.count = 1, .methods = {&PLS_METHOD}, .seeks_bound = true};

size_t pls_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)weighted;
    return lockstep_bytes(&PLS_ALONE, vertices, arcs, threads);
}

Status pls_solve(Task *task) {
    return lockstep_solve(task, &PLS_ALONE);
}
