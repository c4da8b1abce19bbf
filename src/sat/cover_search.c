#include "sat/cover_search.h"

#include "base/parallel.h"
#include "sat/elimination.h"

#include <assert.h>
#include <string.h>

static const struct {
    Work round;
    Work flipping_parts; /* on one thread it gets one of so many, since it succeeds soon or not at all */
} TUNING = {.round = 1 << 22, .flipping_parts = 4};

typedef struct {
    CoverSearch *search;
    Effort efforts[2];
    SatAnswer answer;    /* the learner's */
    const bool *flipped; /* the flipper's model */
} SatRound;

/* Makes the formula for the task's bound, and its solvers if they fit. */
static Status pose_question(CoverSearch *search, Task *task) {
    const Graph *graph = task->graph;
    Arena *arena = &search->solver_arena;
    arena_close(arena);
    search->learner = NULL;
    search->flipper = NULL;
    search->sought = task->bound;
    const Weight misses = search->settled_weight + search->partition.count - task->bound;
    if (task_is_done(task) || misses > MAX_MISSES ||
        encoding_bytes(graph->vertices, graph_arcs(graph), (Vertex)misses) > memory_available(task->context))
        return STATUS_OK;
    TRY(encode_partition(arena, graph, &search->partition, (Vertex)misses, &search->formula,
                         &search->literals));
    effort_spend(task->effort, graph_arcs(graph) + (Work)8 * formula_length(&search->formula));
    if (elimination_bytes(&search->formula) + learner_bytes(&search->formula) +
            flipper_bytes(&search->formula) >
        memory_available(task->context) / 2)
        return STATUS_OK;
    TRY(eliminate_variables(arena, &search->formula, task->effort, &search->removed));
    search->model = ARENA_ARRAY(arena, bool, search->formula.variables);
    search->learner = learner_open(arena, &search->formula);
    if (!misses) search->flipper = flipper_open(arena, &search->formula, random_next(&task->random));
    return arena->status;
}

Status cover_search_open(Task *task, const bool *is_settled, CoverSearch *search) {
    const Graph *graph = task->graph;
    *search = (CoverSearch){.arena = arena_open(task->context), .solver_arena = arena_open(task->context)};
    if (graph->vertices + graph_arcs(graph) > MAX_ENCODED_EXTENT ||
        clique_partition_bytes(graph->vertices) > memory_available(task->context))
        return STATUS_OK;
    for (Vertex v = 0; is_settled && v < graph->vertices; v++)
        search->settled_weight += is_settled[v] && task->set[v];
    TRY(clique_partition_find(&search->arena, graph, is_settled, task->bound - search->settled_weight,
                              task->effort, &search->partition));
    task->bound = MIN(task->bound, search->settled_weight + search->partition.count);
    TRY(pose_question(search, task));
    if (!cover_search_is_open(search)) cover_search_close(search);
    return STATUS_OK;
}

void cover_search_close(CoverSearch *search) {
    arena_close(&search->solver_arena);
    arena_close(&search->arena);
    *search = (CoverSearch){0};
}

static Status run_solver(void *state, size_t job, unsigned worker) {
    (void)worker;
    SatRound *round = state;
    Effort effort = round->efforts[job]; /* away from the other thread's cache lines */
    if (job == 0)
        round->answer = learner_search(round->search->learner, &effort);
    else
        round->flipped = flipper_search(round->search->flipper, &effort);
    round->efforts[job] = effort;
    return STATUS_OK;
}

static void adopt_model(const CoverSearch *search, const bool *found, Task *task) {
    const CliquePartition *partition = &search->partition;
    bool *model = memcpy(search->model, found, search->formula.variables * sizeof *found);
    extend_model(&search->removed, model);
    task->weight = search->settled_weight;
    for (Vertex clique = 0; clique < partition->count; clique++) {
        bool is_met = false;
        for (Vertex i = partition->starts[clique]; i < partition->starts[clique + 1]; i++) {
            const Vertex v = partition->members[i];
            task->set[v] = !is_met && literal_holds(model, search->literals[v]);
            is_met |= task->set[v];
        }
        task->weight += is_met;
    }
    assert(task->weight == search->sought);
}

static Status run_round(CoverSearch *search, Task *task) {
    const Work work = effort_slice(task->effort, TUNING.round).work_limit;
    const Work flipping =
        search->flipper ? work / (task->context->threads > 1 ? 2 : TUNING.flipping_parts) : 0;
    SatRound round = {
        .search = search,
        .efforts = {effort_slice(task->effort, work - flipping), effort_slice(task->effort, flipping)}};
    TRY(parallel_for(task->context, search->flipper ? 2 : 1, run_solver, &round));
    for (size_t i = 0; i < COUNT_OF(round.efforts); i++) effort_absorb(task->effort, &round.efforts[i]);
    const bool *model = round.answer == SAT_SATISFIABLE ? learner_model(search->learner) : round.flipped;
    if (model) adopt_model(search, model, task);
    if (round.answer == SAT_UNSATISFIABLE) task->bound--;
    assert(task->weight <= task->bound);
    return task_report(task);
}

Status cover_search_resume(CoverSearch *search, Task *task) {
    while (cover_search_is_open(search) && !task_is_done(task) && effort_check(task->effort))
        TRY(task->bound < search->sought ? pose_question(search, task) : run_round(search, task));
    if (!cover_search_is_open(search) || task_is_done(task)) cover_search_close(search);
    return STATUS_OK;
}
