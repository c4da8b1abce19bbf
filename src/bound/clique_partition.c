#include "bound/clique_partition.h"

#include "bound/cover.h"
#include "bound/relaxation.h"

#include <assert.h>
#include <math.h>

static const struct {
    unsigned most_rounds;
    unsigned early_rounds; /* may rest on a plateau, so they end only at a gap above this part of the goal */
    double early_gap;
    double steady_change;  /* of the bound in a round */
    double patience;       /* the goal must lie within so many rounds like the last */
    float least_shares[2]; /* cliques are taken in two passes; the first meets no vertex twice in a tight
                              cover */
} TUNING = {.most_rounds = 48,
            .early_rounds = 8,
            .early_gap = 0.015,
            .steady_change = 0.1,
            .patience = 12,
            .least_shares = {0.6F, 0.3F}};

size_t clique_partition_bytes(Vertex vertices) {
    return vertices * 3 * sizeof(Vertex) + relaxation_bytes(vertices) + 32 * KIB;
}

/* Adds those of the members that are in no clique yet, which are the ones that still have appeal. */
static void add_clique(CliquePartition *partition, float *appeal, const Vertex *members, Vertex size) {
    Vertex end = partition->starts[partition->count];
    for (Vertex i = 0; i < size; i++) {
        if (appeal[members[i]] == 0) continue;
        appeal[members[i]] = 0;
        partition->clique_of[members[i]] = partition->count;
        partition->members[end++] = members[i];
    }
    if (end > partition->starts[partition->count]) partition->starts[++partition->count] = end;
}

static Status round_shares(const LinearProgram *program, Effort *effort, CliquePartition *partition) {
    const Graph *graph = program->graph;
    const RowPool *pool = &program->pool;
    Arena arena = arena_open(program->context);
    CliqueFinder finder = {.graph = graph};
    finder.appeal = ARENA_ARRAY(&arena, float, graph->vertices);
    finder.members = ARENA_ARRAY(&arena, Vertex, graph->vertices);
    if (arena.status != STATUS_OK) return arena_finish(&arena, arena.status);
    partition->count = 0;
    for (Vertex v = 0; v < graph->vertices; v++) {
        partition->clique_of[v] = NO_VERTEX;
        finder.appeal[v] = program_has(program, v);
    }
    for (size_t pass = 0; pass < COUNT_OF(TUNING.least_shares); pass++)
        for (size_t r = 0, term = 0; r < pool->count; term += pool->rows[r++].size) {
            assert(pool->rows[r].limit == 1);
            if (pool->rows[r].share >= TUNING.least_shares[pass])
                add_clique(partition, finder.appeal, pool->members + term, pool->rows[r].size);
        }
    for (Vertex v = 0; v < graph->vertices; v++)
        if (finder.appeal[v] > 0)
            add_clique(partition, finder.appeal, finder.members, grow_clique(&finder, v));
    effort_spend(effort, finder.work + 2 * pool->term_count);
    return arena_finish(&arena, STATUS_OK);
}

static Status improve_and_round(Relaxation *relaxation, Weight goal, Effort *effort,
                                CliquePartition *partition) {
    for (double before = INFINITY;;) {
        TRY(relaxation_advance(relaxation, effort));
        TRY(round_shares(&relaxation->program, effort, partition));
        const double value = relaxation->value;
        const double grace = relaxation->rounds < TUNING.early_rounds ? TUNING.early_gap * (double)goal : 0;
        const bool is_out_of_reach =
            value - (double)goal - 1 > grace + TUNING.patience * fabs(before - value);
        const bool is_steady = relaxation->rounds >= TUNING.early_rounds && partition->count <= goal &&
                               partition->count <= value && fabs(before - value) < TUNING.steady_change;
        if (is_steady || is_out_of_reach || relaxation->rounds == TUNING.most_rounds || !effort_check(effort))
            return STATUS_OK;
        before = value;
    }
}

Status clique_partition_find(Arena *arena, const Graph *graph, const bool *is_settled, Weight goal,
                             Effort *effort, CliquePartition *partition) {
    assert(!graph->weights);
    *partition = (CliquePartition){0};
    partition->clique_of = ARENA_ARRAY(arena, Vertex, graph->vertices);
    partition->starts = ARENA_ARRAY(arena, Vertex, (size_t)graph->vertices + 1);
    partition->members = ARENA_ARRAY(arena, Vertex, graph->vertices);
    TRY(arena->status);
    Relaxation relaxation;
    Status status =
        relaxation_open(arena->context, graph, NULL, NULL, is_settled, ROWS_CLIQUES, effort, &relaxation);
    if (status == STATUS_OK) status = improve_and_round(&relaxation, goal, effort, partition);
    relaxation_close(&relaxation);
    return status;
}
