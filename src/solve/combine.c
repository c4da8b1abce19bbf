/* Two independent sets induce a bipartite graph on their difference, whose best set one matching finds. */
#include "solve/solve.h"

#include "external/cores.h"
#include "external/level.h"
#include "external/windows.h"
#include "graph/matching.h"
#include "scan/weights.h"
#include "solve/strategy.h"

#include <math.h>
#include <string.h>

enum { MOST_ROUNDS = 16 };

static size_t two_sides_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)threads;
    return merge_bytes(vertices, arcs, weighted) + vertices * sizeof(bool) + 8 * KIB;
}

/* A Solver for graphs whose two sides are the task's set and the rest. */
static Status solve_two_sides(Task *task) {
    const Graph *graph = task->graph;
    Arena arena = arena_open(task->context);
    bool *rest = ARENA_ARRAY(&arena, bool, graph->vertices);
    TRY(arena.status);
    for (Vertex v = 0; v < graph->vertices; v++) rest[v] = !task->set[v];
    Matcher matcher = matcher_open(task->context);
    Weight gain = 0;
    const Status status = merge_sets(&matcher, graph, task->set, rest, TIES_KEEP, task->effort, &gain);
    matcher_close(&matcher);
    task->weight += gain;
    return arena_finish(&arena, status);
}

/* Optimal if the difference fits. If not, windows and cores of it take turns while they gain. */
static Status merge_into(Field *field, const Bits *other) {
    const Engine engine = {solve_two_sides, two_sides_bytes, NULL};
    Cores cores = {0};
    for (unsigned round = 0, idle = 0; round < MOST_ROUNDS && idle < 2 && field_is_running(field); round++) {
        for (size_t word = 0; word < bits_words(field_vertices(field)); word++)
            field->alive[word] = field->set[word] ^ other[word];
        Census census;
        TRY(census_take(field->pool, field->alive, &census));
        if (engine_bytes(&engine, field_vertices(field), census.vertices, census.arcs, field->weighted,
                         field->context->threads) <= memory_available(field->context))
            return solve_live_part(field, &engine, &census, UNLIMITED_WORK);
        const Weight before = field->weight;
        TRY(round % 2 ? improve_core(field, &engine, &cores, INFINITY)
                      : improve_windows(field, &engine, INFINITY));
        idle = field->weight > before ? 0 : idle + 1;
    }
    return STATUS_OK;
}

static Status combine_independent(Context *context, const Store *store, const SolveSettings *settings,
                                  Bits *set, const Bits *other) {
    Effort effort = effort_start(context->monitor, UNLIMITED_WORK, settings->deadline);
    Level level;
    Status status = level_open(context, store, settings->weighted, &effort, set, &level);
    level.field.is_exact = false;
    if (status == STATUS_OK) status = field_recount(&level.field);
    if (status == STATUS_OK) status = merge_into(&level.field, other);
    level_close(&level);
    return status;
}

/* Puts the better set in `set` and the other in `spare`, then merges. Cliques do not merge. */
static Status combine(Context *context, const Store *store, const SolveSettings *settings, Bits *set,
                      const Bits *other, Bits *spare) {
    const Vertex vertices = store->header.vertices;
    Weight own, others;
    TRY(set_weight(context, store, settings->weighted, set, &own));
    TRY(set_weight(context, store, settings->weighted, other, &others));
    const bool is_cover = settings->problem == PROBLEM_VERTEX_COVER,
               other_is_better = is_cover ? others < own : others > own;
    memcpy(spare, other_is_better ? set : other, bits_bytes(vertices));
    if (other_is_better) memcpy(set, other, bits_bytes(vertices));
    if (settings->problem == PROBLEM_CLIQUE) return STATUS_OK;
    if (is_cover) bits_complement(set, vertices);
    if (is_cover) bits_complement(spare, vertices);
    const Status status = combine_independent(context, store, settings, set, spare);
    if (is_cover) bits_complement(set, vertices);
    return status;
}

Status solve_combine(Context *context, const Store *store, const SolveSettings *settings, Bits *set,
                     const Bits *other) {
    monitor_phase(context->monitor, "combining sets", 0);
    const unsigned threads = context->threads;
    context->threads = streaming_threads(context, store->header.vertices);
    Arena arena = arena_open(context);
    Bits *spare = bits_allocate(&arena, store->header.vertices);
    const Status status = spare ? combine(context, store, settings, set, other, spare) : arena.status;
    context->threads = threads;
    return arena_finish(&arena, status);
}
