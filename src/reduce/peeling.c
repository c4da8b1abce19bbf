#include "reduce/peeling.h"

#include "reduce/lists.h"
#include "reduce/rules.h"

#include <float.h>
#include <string.h>

enum { RANK_BITS = 5, LOWEST_EXPONENT = 127 - 64, RANKS = 100 << RANK_BITS };

typedef struct {
    Vertex previous, next;
} RankLink;

/* Vertices by how much they are in the way. One whose rank has fallen moves only when it comes to the top. */
typedef struct {
    Reducer *reducer;
    Random *random;
    RankLink *links; /* of the vertices, and from `heads` on of a ring for each rank */
    Vertex heads;
    unsigned highest;
} Ranking;

size_t peeling_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)threads;
    return reducer_bytes(vertices, arcs, weighted) + ((size_t)vertices + RANKS) * sizeof(RankLink);
}

/* Degree for weight, on a logarithmic scale: the exponent and the leading digits of a float. */
static unsigned rank_of(const Reducer *reducer, Vertex v) {
    const float ratio = (float)MAX(reducer->degrees[v], 1) / (float)MAX(weight_of(reducer, v), 1);
    uint32_t bits;
    memcpy(&bits, &ratio, sizeof bits);
    return (bits >> (FLT_MANT_DIG - 1 - RANK_BITS)) - (LOWEST_EXPONENT << RANK_BITS);
}

static void enrol(Ranking *ranking, Vertex v) {
    const unsigned rank = rank_of(ranking->reducer, v);
    RankLink *links = ranking->links;
    const Vertex head = ranking->heads + rank;
    links[v] = (RankLink){head, links[head].next};
    links[links[head].next].previous = v;
    links[head].next = v;
    ranking->highest = MAX(ranking->highest, rank);
}

static void withdraw(Ranking *ranking, Vertex v) {
    const RankLink link = ranking->links[v];
    ranking->links[link.previous].next = link.next;
    ranking->links[link.next].previous = link.previous;
}

static void rank_again(void *ranking, Vertex v) {
    withdraw(ranking, v);
    enrol(ranking, v);
}

/* Ties fall in the order of the vertices, which keeps their locality, from a random start. */
static void rank_all(Ranking *ranking) {
    Reducer *reducer = ranking->reducer;
    for (Vertex head = ranking->heads; head < ranking->heads + RANKS; head++)
        ranking->links[head] = (RankLink){head, head};
    ranking->highest = 0;
    for (Vertex i = 0, v = random_below(ranking->random, reducer->vertices); i < reducer->vertices; i++) {
        if (is_live(reducer, v)) enrol(ranking, v);
        v = v + 1 < reducer->vertices ? v + 1 : 0;
    }
    reducer->work += reducer->vertices + RANKS / 4;
    reducer->on_inherit = rank_again;
    reducer->listener = ranking;
}

/* Some vertex must be live. */
static Vertex least_promising(Ranking *ranking) {
    for (Reducer *reducer = ranking->reducer;; reducer->work += 4) {
        const Vertex head = ranking->heads + ranking->highest, v = ranking->links[head].next;
        if (v == head) {
            ranking->highest--;
            continue;
        }
        withdraw(ranking, v);
        if (!is_live(reducer, v)) continue;
        if (rank_of(reducer, v) >= ranking->highest) return v;
        enrol(ranking, v);
    }
}

/* The rules are exact, and a guess costs the optimum at most the weight that it drops: that gives a bound. */
static Status peel(Task *task, Reducer *reducer) {
    Ranking ranking = {.reducer = reducer, .random = &task->random, .heads = reducer->vertices};
    if (ranking.heads > MAX_VERTICES - RANKS) return STATUS_OK;
    ranking.links = ARENA_ARRAY(&reducer->arena, RankLink, (size_t)ranking.heads + RANKS);
    if (!ranking.links) return reducer->arena.status;
    Weight dropped = 0;
    Status status = STATUS_OK;
    while (status == STATUS_OK && reduce_urgent(reducer) && reducer->live && reducer_proceed(reducer)) {
        if (repack_is_due(reducer)) {
            reducer->on_inherit = NULL; /* the ranking is of the old numbers */
            status = repack(reducer);
            continue;
        }
        if (!reducer->on_inherit) rank_all(&ranking);
        const Vertex v = least_promising(&ranking);
        dropped = MIN(dropped + weight_of(reducer, v), MAX_TOTAL_WEIGHT);
        reducer_remove(reducer, v);
    }
    reducer->on_inherit = NULL;
    reducer->listener = NULL;
    if (!reducer->live) task->bound = MIN(task->bound, reducer->kernel->offset + dropped);
    return status;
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
