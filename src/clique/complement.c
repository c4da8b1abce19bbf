#include "clique/complement.h"

#include "search/solver_slice.h"

#include <assert.h>
#include <string.h>

typedef struct {
    CliqueRun *run;
    const DegeneracyOrder *order;
    BitSubgraph *subgraph;
    Vertex apex;
} ComplementPlace;

#ifndef NDEBUG
static bool lists(const Graph *earlier, Vertex rank, Vertex lower) {
    FOR_NEIGHBOURS (u, earlier, rank)
        if (u >= lower) return u == lower;
    return false;
}

static bool is_clique(const Graph *earlier, const Vertex *ranks, Vertex count, Vertex apex) {
    for (Vertex i = 0; i < count; i++) {
        if (apex != NO_VERTEX && !lists(earlier, apex, ranks[i])) return false;
        for (Vertex j = 0; j < i; j++)
            if (!lists(earlier, MAX(ranks[i], ranks[j]), MIN(ranks[i], ranks[j]))) return false;
    }
    return true;
}
#endif

void store_clique(CliqueRun *run, const DegeneracyOrder *order, const Vertex *ranks, Vertex count,
                  Vertex apex) {
    assert(is_clique(&order->earlier, ranks, count, apex));
    memset(run->set, 0, bits_bytes(run->store->header.vertices));
    for (Vertex i = 0; i < count; i++) bits_add(run->set, order->origins[ranks[i]]);
    if (apex != NO_VERTEX) bits_add(run->set, order->origins[apex]);
}

size_t complement_bytes(const CliqueSettings *settings, Vertex vertices, ArcCount arcs, unsigned threads) {
    return graph_bytes(vertices, arcs, settings->weighted) + vertices * sizeof(bool) + 8 * KIB +
           settings->bytes(vertices, arcs, settings->weighted, threads);
}

/* A tie goes to the solver's set, because the incumbent may have its weight from that very set. */
static const void *lift_to_clique(void *state, const void *set, Weight *weight) {
    const ComplementPlace *place = state;
    BitSubgraph *subgraph = place->subgraph;
    const bool *is_member = set;
    if (*weight >= clique_weight(place->run)) {
        subgraph->found_size = 0;
        for (Vertex v = 0; v < subgraph->size; v++)
            if (is_member[v]) subgraph->found[subgraph->found_size++] = subgraph->members[v];
        store_clique(place->run, place->order, subgraph->found, subgraph->found_size, place->apex);
    }
    *weight = MAX(*weight, clique_weight(place->run));
    return place->run->set;
}

static Status run_solver(ComplementPlace *place, const Graph *complement, bool *set, Work work,
                         Weight *ceiling) {
    CliqueRun *run = place->run;
    const DegeneracyOrder *order = place->order;
    const Weight apex_weight = place->apex == NO_VERTEX ? 0 : graph_weight(&order->earlier, place->apex);
    for (Vertex v = 0; v < complement->vertices; v++)
        set[v] = bits_has(run->set, order->origins[place->subgraph->members[v]]);
    Task task = task_start(run->context, complement, run->effort, random_next(&run->random), set);
    task.parameters = run->settings->parameters;
    task.embedding = embedding_within(&run->whole, apex_weight, complement->vertices == run->allowed_count);
    task.embedding.lift = lift_to_clique;
    task.embedding.state = place;
    task.bound = MIN(task.bound, *ceiling - apex_weight);
    if (run->whole.incumbent->target != NO_TARGET) task.target = run->whole.incumbent->target - apex_weight;
    TRY(solve_within(&task, run->settings->solve, work, NULL));
    *ceiling = task.bound + apex_weight;
    Weight weight = task.weight + apex_weight;
    lift_to_clique(place, set, &weight);
    return clique_offer(run, weight);
}

Status solve_complement(CliqueRun *run, const DegeneracyOrder *order, BitSubgraph *subgraph, Vertex apex,
                        Work work, Weight *ceiling) {
    ComplementPlace place = {run, order, subgraph, apex};
    Graph complement;
    TRY(bit_subgraph_complement(run->context, subgraph, &complement));
    effort_spend(run->effort, (Work)subgraph->size * subgraph->size / 2);
    bool *set = ARENA_ARRAY(&complement.arena, bool, complement.vertices);
    const Status status = set ? run_solver(&place, &complement, set, work, ceiling) : complement.arena.status;
    graph_release(&complement);
    return status;
}
