#include "solve/clique_complement.h"

#include "solve/algorithms.h"

#include <string.h>

typedef struct {
    Record *record;
    const Ranking *ranking;
    Patch *patch;
    Vertex apex;
    Weight apex_weight;
} Translator;

void record_offer(Record *record, const Ranking *ranking, const Vertex *ranks, Vertex count, Vertex apex) {
    Weight weight = apex == NO_VERTEX ? 0 : graph_weight(&ranking->earlier, apex);
    for (Vertex i = 0; i < count; i++) weight += graph_weight(&ranking->earlier, ranks[i]);
    if (weight <= record->weight) return;
    record->weight = weight;
    memset(record->set, 0, bits_bytes(record->store->header.vertices));
    for (Vertex i = 0; i < count; i++) bits_add(record->set, ranking->origins[ranks[i]]);
    if (apex != NO_VERTEX) bits_add(record->set, ranking->origins[apex]);
}

size_t complement_bytes(const SolveSettings *settings, Vertex vertices, ArcCount arcs, unsigned threads) {
    return graph_bytes(vertices, arcs, settings->weighted) + vertices * sizeof(bool) + 8 * KIB +
           settings->algorithm->bytes(vertices, arcs, settings->weighted, threads);
}

static const void *lift_clique(void *state, const void *set, Weight *weight) {
    const Translator *translator = state;
    Patch *patch = translator->patch;
    patch->found_size = 0;
    for (Vertex v = 0; v < patch->size; v++)
        if (((const bool *)set)[v]) patch->found[patch->found_size++] = patch->members[v];
    record_offer(translator->record, translator->ranking, patch->found, patch->found_size, translator->apex);
    *weight = translator->record->weight;
    return translator->record->set;
}

static Status run_algorithm(Translator *translator, const Graph *complement, bool *set, Effort *effort,
                            Weight *ceiling) {
    Record *record = translator->record;
    for (Vertex v = 0; v < complement->vertices; v++)
        set[v] = bits_has(record->set, translator->ranking->origins[translator->patch->members[v]]);
    Task task = task_start(record->context, complement, effort, random_next(&record->random), set);
    task.parameters = record->settings->parameters;
    task.embedding = embedding_within(&record->embedding, translator->apex_weight, false);
    task.embedding.lift = lift_clique;
    task.embedding.state = translator;
    task.bound = MIN(task.bound, *ceiling - translator->apex_weight);
    if (record->target != NO_TARGET) task.target = record->target - translator->apex_weight;
    TRY(record->settings->algorithm->solve(&task));
    *ceiling = task.bound + translator->apex_weight;
    lift_clique(translator, set, &task.weight);
    if (translator->apex == NO_VERTEX) record_prove(record, task.bound);
    return record_report(record, 0);
}

Status solve_complement(Record *record, const Ranking *ranking, Patch *patch, Vertex apex, Effort *effort,
                        Weight *ceiling) {
    Translator translator = {record, ranking, patch, apex,
                             apex == NO_VERTEX ? 0 : graph_weight(&ranking->earlier, apex)};
    Graph complement;
    TRY(patch_complement(record->context, patch, &complement));
    effort_spend(effort, (Work)patch->size * patch->size / 2);
    bool *set = ARENA_ARRAY(&complement.arena, bool, complement.vertices);
    const Status status =
        set ? run_algorithm(&translator, &complement, set, effort, ceiling) : complement.arena.status;
    graph_release(&complement);
    return status;
}
