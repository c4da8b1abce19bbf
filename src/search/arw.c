#include "search/arw.h"

#include "search/arw_solution.h"

#include <assert.h>
#include <string.h>

enum {
    TOURNAMENT = 4,          /* outsiders drawn, of which the longest absent is forced in */
    MAX_FORCED = 8,          /* in one perturbation */
    STRONG_ODDS = 64,        /* one perturbation in so many forces more than one vertex */
    MAX_MISSES = 16,         /* members drawn in a row before one's neighbour will do */
    DRAW_WORK = 2,           /* a cache miss */
    WORK_PER_OFFER = 1 << 23 /* some hundredths of a second */
};

struct Arw {
    Arena arena;
    ArwSolution solution;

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
    return solution_bytes(vertices, arcs, weighted) + vertices * each + cut_marks + 24 * KIB;
}

Status arw_open(Context *context, const Graph *graph, uint64_t seed, Arw **opened) {
    *opened = NULL;
    Arena arena = arena_open(context);
    Arw *arw = ARENA_ARRAY(&arena, Arw, 1);
    if (!arw) return arena.status;
    arw->solution = solution_allocate(&arena, graph, seed);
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
    return arw->solution.weight < arw->best ? arw->saved : arw->solution.set;
}

Weight arw_weight(const Arw *arw) {
    return arw->best;
}

void arw_load(Arw *arw, const bool *set) {
    const Graph *graph = arw->solution.graph;
    solution_load(&arw->solution, set);
    arw->best = arw->solution.weight;
    arw->changed_at = arw->iteration;
    arw->pool.size = 0;
    for (Vertex v = 0; v < graph->vertices; v++)
        if (graph_degree(graph, v)) arw->pool.items[arw->pool.size++] = v;
}

void arw_force(Arw *arw, Vertex v) {
    ArwSolution *solution = &arw->solution;
    if (solution->weight < arw->best) arw_load(arw, arw->saved);
    if (solution->set[v]) return;
    solution_force(solution, v);
    solution_fill(solution);
    solution_unpin(solution, v);
    solution_commit(solution);
    arw->best = solution->weight;
}

void arw_bar(Arw *arw, Vertex v) {
    solution_bar(&arw->solution, v);
}

void arw_listen(Arw *arw, ArwListener *listener, void *state) {
    arw->listener = listener;
    arw->listener_state = state;
}

bool arw_descend(Arw *arw, Effort *effort) {
    const bool finished = solution_descend(&arw->solution, effort);
    solution_commit(&arw->solution);
    arw->best = MAX(arw->best, arw->solution.weight);
    return finished;
}

static Vertex draw_neighbour(ArwSolution *solution, Vertex v) {
    return graph_list(solution->graph, v)[random_below(&solution->random, graph_degree(solution->graph, v))];
}

static bool may_enter(const ArwSolution *solution, Vertex v) {
    return !solution->set[v] && !solution_is_barred(solution, v);
}

/* NO_VERTEX if none turns up. */
static Vertex draw_outsider(Arw *arw) {
    ArwSolution *solution = &arw->solution;
    for (unsigned misses = 0; arw->pool.size;) {
        solution->work += DRAW_WORK;
        Vertex *slot = &arw->pool.items[random_below(&solution->random, arw->pool.size)];
        if (may_enter(solution, *slot)) return *slot;
        if (solution_is_barred(solution, *slot)) {
            *slot = arw->pool.items[--arw->pool.size];
        } else if (++misses == MAX_MISSES) {
            const Vertex v = draw_neighbour(solution, *slot);
            return may_enter(solution, v) ? v : NO_VERTEX;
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
    ArwSolution *solution = &arw->solution;
    forced[0] = draw_long_absent(arw);
    if (forced[0] == NO_VERTEX) return 0;
    solution_force(solution, forced[0]);
    unsigned count = 1;
    if (random_below(&solution->random, STRONG_ODDS)) return count;
    const unsigned wanted =
        2 + (unsigned)__builtin_ctzll(random_next(&solution->random) | 1U << (MAX_FORCED - 2));
    for (unsigned tries = 0; count < wanted && tries < TOURNAMENT * wanted; tries++) {
        const Vertex from = forced[random_below(&solution->random, count)];
        const Vertex v = draw_neighbour(solution, draw_neighbour(solution, from));
        if (!may_enter(solution, v)) continue;
        solution_force(solution, v);
        forced[count++] = v;
    }
    return count;
}

/* A loss is accepted only after as many fruitless iterations as the set has members, and then the more
 * rarely the further it falls below both the last set and the best. */
static bool accepts_loss(Arw *arw, Weight before) {
    ArwSolution *solution = &arw->solution;
    if (arw->iteration - arw->changed_at <= solution->size) return false;
    const double unit = solution->graph->weights ? (double)before / MAX(solution->size, 1) : 1;
    const double below_last = (double)(before - solution->weight) / unit;
    const double below_best = (double)(arw->best - solution->weight) / unit;
    return random_unit(&solution->random) * (1 + below_last * below_best) < 1;
}

/* Copies the set as of the last commit. */
static void save_best(Arw *arw) {
    ArwSolution *solution = &arw->solution;
    memcpy(arw->saved, solution->set, solution->graph->vertices * sizeof *arw->saved);
    for (Vertex i = 0; i < solution->journal.size; i++)
        arw->saved[solution->journal.items[i]] = solution_had(solution, solution->journal.items[i]);
    solution->work += solution->graph->vertices / 32;
}

static void keep(Arw *arw) {
    ArwSolution *solution = &arw->solution;
    for (Vertex i = 0; i < solution->journal.size; i++) {
        const Vertex v = solution->journal.items[i];
        if (!solution->set[v])
            arw->left_at[v] = (uint32_t)arw->iteration;
        else if (arw->listener)
            arw->listener(arw->listener_state, v);
    }
    solution_commit(solution);
    arw->best = MAX(arw->best, solution->weight);
}

static void iterate_once(Arw *arw) {
    ArwSolution *solution = &arw->solution;
    const Weight before = solution->weight;
    arw->iteration++;
    Vertex forced[MAX_FORCED];
    const unsigned count = perturb(arw, forced);
    solution_descend(solution, NULL);
    for (unsigned i = 0; i < count; i++) solution_unpin(solution, forced[i]);
    solution_descend(solution, NULL);

    if (solution->weight < before) {
        if (!accepts_loss(arw, before)) {
            solution_undo(solution);
            assert(solution->weight == before);
            return;
        }
        if (before == arw->best) save_best(arw);
    }
    if (solution->weight != before) arw->changed_at = arw->iteration;
    keep(arw);
}

bool arw_iterate(Arw *arw, uint64_t iterations, Effort *effort) {
    bool may_go_on = arw_descend(arw, effort);
    for (; may_go_on && iterations; iterations--) {
        iterate_once(arw);
        may_go_on = effort_spend(effort, arw->solution.work + 1);
        arw->solution.work = 0;
    }
    return may_go_on;
}

uint64_t arw_advance(Arw *arw, uint64_t iterations, Work work, Effort *effort) {
    const uint64_t first = arw->iteration, vertices = arw->solution.graph->vertices;
    Effort slice = effort_slice(effort, MIN(work, WORK_PER_OFFER));
    arw_iterate(arw, MIN(iterations, vertices + 1), &slice);
    effort_absorb(effort, &slice);
    return arw->iteration - first;
}
