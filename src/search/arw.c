#include "search/arw.h"

#include "search/climber.h"

#include <string.h>

enum {
    TOURNAMENT = 4,   /* outsiders drawn, of which the longest absent is forced in */
    MAX_FORCED = 8,   /* in one perturbation */
    STRONG_ODDS = 64, /* one perturbation in so many forces more than one vertex */
    MAX_MISSES = 16   /* members drawn in a row before one's neighbour will do */
};

static const Work DRAW_WORK = 2;

struct Arw {
    Arena arena;
    Climber climber;

    /* The search may accept a loss. Only then is the best set copied, and it is `saved` until it is matched.
     */
    bool *saved;
    Weight best;

    VertexStack pool;  /* every vertex that could be forced in; barred ones leave when they are drawn */
    uint32_t *left_at; /* the low bits of the iteration in which each vertex last left the set */
    uint64_t iteration;
    uint64_t changed_at; /* the last iteration that gained, or accepted a loss */

    ArwListener *listener;
    void *listener_state;
};

size_t arw_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)threads;
    const size_t each = sizeof(bool) + sizeof(Vertex) + sizeof(uint32_t);
    const size_t cut_marks = vertices * sizeof(bool);
    return climber_bytes(vertices, arcs, weighted) + vertices * each + cut_marks + 24 * KIB;
}

Status arw_open(Context *context, const Graph *graph, uint64_t seed, Arw **opened) {
    *opened = NULL;
    Arena arena = arena_open(context);
    Arw *arw = ARENA_ARRAY(&arena, Arw, 1);
    if (!arw) return arena.status;
    arw->climber = climber_allocate(&arena, graph, seed);
    arw->saved = ARENA_ARRAY(&arena, bool, graph->vertices);
    arw->pool.items = ARENA_ARRAY(&arena, Vertex, graph->vertices);
    arw->left_at = ARENA_ARRAY(&arena, uint32_t, graph->vertices);
    if (arena.status != STATUS_OK) return arena_finish(&arena, arena.status);
    arw->arena = arena;
    *opened = arw;
    return STATUS_OK;
}

void arw_close(Arw *arw) {
    if (!arw) return;
    Arena arena = arw->arena;
    arena_close(&arena);
}

const bool *arw_set(const Arw *arw) {
    return arw->climber.weight < arw->best ? arw->saved : arw->climber.set;
}

Weight arw_weight(const Arw *arw) {
    return arw->best;
}

void arw_load(Arw *arw, const bool *set) {
    const Graph *graph = arw->climber.graph;
    climber_load(&arw->climber, set);
    arw->best = arw->climber.weight;
    arw->changed_at = arw->iteration;
    arw->pool.size = 0;
    for (Vertex v = 0; v < graph->vertices; v++)
        if (graph_degree(graph, v)) arw->pool.items[arw->pool.size++] = v;
}

void arw_force(Arw *arw, Vertex v) {
    Climber *climber = &arw->climber;
    if (climber->weight < arw->best) arw_load(arw, arw->saved);
    if (climber->set[v]) return;
    climber_force(climber, v);
    climber_fill(climber);
    climber_unpin(climber, v);
    climber_commit(climber);
    arw->best = climber->weight;
}

void arw_bar(Arw *arw, Vertex v) {
    climber_bar(&arw->climber, v);
}

void arw_listen(Arw *arw, ArwListener *listener, void *state) {
    arw->listener = listener;
    arw->listener_state = state;
}

bool arw_descend(Arw *arw, Effort *effort) {
    const bool finished = climber_descend(&arw->climber, effort);
    climber_commit(&arw->climber);
    arw->best = MAX(arw->best, arw->climber.weight);
    return finished;
}

static Vertex draw_neighbour(Climber *climber, Vertex v) {
    return graph_list(climber->graph, v)[random_below(&climber->random, graph_degree(climber->graph, v))];
}

static bool may_enter(const Climber *climber, Vertex v) {
    return !climber->set[v] && !climber_is_barred(climber, v);
}

/* NO_VERTEX if none turns up. */
static Vertex draw_outsider(Arw *arw) {
    Climber *climber = &arw->climber;
    for (unsigned misses = 0; arw->pool.size;) {
        climber->work += DRAW_WORK;
        Vertex *slot = &arw->pool.items[random_below(&climber->random, arw->pool.size)];
        if (may_enter(climber, *slot)) return *slot;
        if (climber_is_barred(climber, *slot)) {
            *slot = arw->pool.items[--arw->pool.size];
        } else if (++misses == MAX_MISSES) {
            const Vertex v = draw_neighbour(climber, *slot);
            return may_enter(climber, v) ? v : NO_VERTEX;
        }
    }
    return NO_VERTEX;
}

static uint32_t absence(const Arw *arw, Vertex v) {
    return (uint32_t)arw->iteration - arw->left_at[v];
}

static Vertex draw_long_absent(Arw *arw) {
    Vertex oldest = draw_outsider(arw);
    for (unsigned i = 1; i < TOURNAMENT && oldest != NO_VERTEX; i++) {
        const Vertex v = draw_outsider(arw);
        if (v != NO_VERTEX && absence(arw, v) > absence(arw, oldest)) oldest = v;
    }
    return oldest;
}

/* Forces one vertex in or, rarely, i + 1 with probability 2^-i, each two steps from an earlier one.
 * Returns how many. */
static unsigned perturb(Arw *arw, Vertex forced[MAX_FORCED]) {
    Climber *climber = &arw->climber;
    forced[0] = draw_long_absent(arw);
    if (forced[0] == NO_VERTEX) return 0;
    climber_force(climber, forced[0]);
    unsigned count = 1;
    if (random_below(&climber->random, STRONG_ODDS)) return count;
    const unsigned wanted =
        2 + (unsigned)__builtin_ctzll(random_next(&climber->random) | 1U << (MAX_FORCED - 2));
    for (unsigned tries = 0; count < wanted && tries < TOURNAMENT * wanted; tries++) {
        const Vertex from = forced[random_below(&climber->random, count)];
        const Vertex v = draw_neighbour(climber, draw_neighbour(climber, from));
        if (!may_enter(climber, v)) continue;
        climber_force(climber, v);
        forced[count++] = v;
    }
    return count;
}

/* A loss is accepted only after as many fruitless iterations as the set has members, and then the more
 * rarely the further it falls below both the last set and the best. */
static bool accepts_loss(Arw *arw, Weight before) {
    Climber *climber = &arw->climber;
    if (arw->iteration - arw->changed_at <= climber->size) return false;
    const double unit = climber->graph->weights ? (double)before / MAX(climber->size, 1) : 1;
    const double below_last = (double)(before - climber->weight) / unit;
    const double below_best = (double)(arw->best - climber->weight) / unit;
    return random_unit(&climber->random) * (1 + below_last * below_best) < 1;
}

/* Copies the set as of the last commit. */
static void save_best(Arw *arw) {
    Climber *climber = &arw->climber;
    memcpy(arw->saved, climber->set, climber->graph->vertices * sizeof *arw->saved);
    for (Vertex i = 0; i < climber->journal.size; i++)
        arw->saved[climber->journal.items[i]] = climber_had(climber, climber->journal.items[i]);
    climber->work += climber->graph->vertices / 32;
}

static void keep(Arw *arw) {
    Climber *climber = &arw->climber;
    for (Vertex i = 0; i < climber->journal.size; i++) {
        const Vertex v = climber->journal.items[i];
        if (!climber->set[v])
            arw->left_at[v] = (uint32_t)arw->iteration;
        else if (arw->listener)
            arw->listener(arw->listener_state, v);
    }
    climber_commit(climber);
    arw->best = MAX(arw->best, climber->weight);
}

static void iterate_once(Arw *arw) {
    Climber *climber = &arw->climber;
    const Weight before = climber->weight;
    arw->iteration++;
    Vertex forced[MAX_FORCED];
    const unsigned count = perturb(arw, forced);
    climber_descend(climber, NULL);
    for (unsigned i = 0; i < count; i++) climber_unpin(climber, forced[i]);
    climber_descend(climber, NULL);

    if (climber->weight < before) {
        if (!accepts_loss(arw, before)) {
            climber_undo(climber);
            return;
        }
        if (before == arw->best) save_best(arw);
    }
    if (climber->weight != before) arw->changed_at = arw->iteration;
    keep(arw);
}

bool arw_iterate(Arw *arw, uint64_t iterations, Effort *effort) {
    bool may_go_on = arw_descend(arw, effort);
    for (; may_go_on && iterations; iterations--) {
        iterate_once(arw);
        may_go_on = effort_spend(effort, arw->climber.work + 1);
        arw->climber.work = 0;
    }
    return may_go_on;
}
