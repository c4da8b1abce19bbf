#include "reduce/peeling.h"

#include "reduce/lists.h"
#include "reduce/rules.h"

#include <float.h>
#include <string.h>

/* The rules for degrees above two give a better set in three times as long, which a small graph can afford.
 */
enum { THOROUGH_VERTICES = 1 << 16, THOROUGH_DEGREE = 6 };

enum { RANK_BITS = 5, LOWEST_EXPONENT = 127 - 64, RANKS = 100 << RANK_BITS };

/* Vertices by how much they are in the way. Ranks mostly fall, so a vertex moves only once it is on top. */
typedef struct {
    Reducer *reducer;
    Random *random;
    Vertex *first; /* of each rank */
    Vertex *next;
    unsigned highest;
} Ranking;

size_t peeling_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)threads;
    return reducer_bytes(vertices, arcs, weighted) + vertices * (sizeof(Vertex) + sizeof(bool)) + 32 * KIB;
}

/* Degree for weight, on a logarithmic scale: the exponent and the leading digits of a float. */
static unsigned rank_of(const Reducer *reducer, Vertex v) {
    const float ratio = (float)MAX(reducer->degrees[v], 1) / (float)MAX(weight_of(reducer, v), 1);
    uint32_t bits;
    memcpy(&bits, &ratio, sizeof bits);
    return (bits >> (FLT_MANT_DIG - 1 - RANK_BITS)) - (LOWEST_EXPONENT << RANK_BITS);
}

static void enrol(Ranking *ranking, Vertex v, unsigned rank) {
    ranking->next[v] = ranking->first[rank];
    ranking->first[rank] = v;
    ranking->highest = MAX(ranking->highest, rank);
}

/* Ties fall in the order of the vertices, which keeps their locality, from a random start. */
static void rank_all(Ranking *ranking) {
    Reducer *reducer = ranking->reducer;
    memset(ranking->first, 0xFF, RANKS * sizeof *ranking->first);
    ranking->highest = 0;
    for (Vertex i = 0, v = random_below(ranking->random, reducer->vertices); i < reducer->vertices; i++) {
        if (is_live(reducer, v)) enrol(ranking, v, rank_of(reducer, v));
        v = v + 1 < reducer->vertices ? v + 1 : 0;
    }
    reducer->work += reducer->vertices + RANKS / 8;
}

/* Some vertex must be live. */
static Vertex least_promising(Ranking *ranking) {
    for (Reducer *reducer = ranking->reducer;; reducer->work += 2) {
        while (ranking->first[ranking->highest] == NO_VERTEX) ranking->highest--;
        const Vertex v = ranking->first[ranking->highest];
        ranking->first[ranking->highest] = ranking->next[v];
        if (!is_live(reducer, v)) continue;
        const unsigned rank = rank_of(reducer, v);
        if (rank >= ranking->highest) return v;
        enrol(ranking, v, rank);
    }
}

/* If the rules leave nothing to guess, the set is proven best. */
static Status peel(Task *task, Reducer *reducer) {
    Ranking ranking = {.reducer = reducer, .random = &task->random};
    ranking.first = ARENA_ARRAY(&reducer->arena, Vertex, RANKS);
    ranking.next = ARENA_ARRAY(&reducer->arena, Vertex, reducer->vertices);
    TRY(reducer->arena.status);
    for (bool is_ranked = false, is_exact = true; reduce_urgent(reducer);) {
        if (!reducer->live) {
            if (is_exact) task->bound = reducer->kernel->offset;
            break;
        }
        if (repack_is_due(reducer)) {
            TRY(repack(reducer));
            is_ranked = false;
            continue;
        }
        if (!is_ranked) rank_all(&ranking);
        is_ranked = true;
        is_exact = false;
        reducer_remove(reducer, least_promising(&ranking));
        if (!reducer_proceed(reducer)) break;
    }
    return STATUS_OK;
}

static Status offer_result(Task *task, const Kernel *kernel) {
    Arena arena = arena_open(task->context);
    bool *set = ARENA_ARRAY(&arena, bool, task->graph->vertices);
    if (!set) return arena.status;
    undo_steps(kernel, NULL, set);
    graph_complete_set(task->graph, set);
    const Weight weight = graph_set_weight(task->graph, set);
    effort_spend(task->effort, (Work)3 * task->graph->vertices);
    if (weight <= task->weight) task->weight += graph_complete_set(task->graph, task->set);
    return arena_finish(&arena, task_offer(task, set, weight));
}

Status solve_by_peeling(Task *task) {
    Kernel kernel;
    Reducer reducer;
    Status status = reducer_open(task->context, task->graph, RULES_ALL, task->effort, &kernel, &reducer);
    if (task->graph->vertices <= THOROUGH_VERTICES) reducer.urgent_degree = THOROUGH_DEGREE;
    if (status == STATUS_OK) status = peel(task, &reducer);
    reducer_close(&reducer);
    if (status == STATUS_OK) status = offer_result(task, &kernel);
    kernel_release(&kernel);
    return status;
}
