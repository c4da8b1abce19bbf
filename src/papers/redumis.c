#include "papers/redumis.h"

#include "base/parameters.h"
#include "papers/evomis.h"
#include "papers/remainder.h"
#include "reduce/kernel.h"
#include "search/degree_queue.h"
#include "search/stopping_rule.h"

#include <math.h>
#include <string.h>

static const Rules RULES = RULES_ALL | RULES_EXHAUSTIVE;

/* An unlimited run goes through many rounds after its last gain, if they are short. */
static const double PATIENCE_PASSES = 1 << 17;

/* Forced vertices are kept as vertices of the first kernel, and each round reduces what they leave of it.
 * So only one further kernel is held at a time. */
typedef struct {
    Task *task;
    const Parameters *parameters;
    bool *forced;
    Remainder remainder;
    Kernel kernel;
    bool *kernel_set;
    Vertex newly_forced;
} RedumisRound;

size_t redumis_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    const size_t reducing = kernel_bytes(vertices, arcs, weighted, threads);
    return 2 * reducing + remainder_bytes(vertices, arcs) + 2 * sizeof(bool) * vertices +
           evomis_bytes(vertices, arcs, weighted, threads);
}

static Status offer(RedumisRound *round, const bool *kernel_set) {
    const Weight weight = kernel_lift(&round->kernel, kernel_set, round->remainder.set);
    return remainder_offer(&round->remainder, round->remainder.set, weight);
}

static const void *lift_round_set(void *state, const void *kernel_set, Weight *weight) {
    RedumisRound *round = state;
    const Weight lifted = kernel_lift(&round->kernel, kernel_set, round->remainder.set);
    remainder_take(&round->remainder, round->remainder.set, lifted);
    *weight = round->task->embedding.offset + round->task->weight;
    return round->task->set;
}

static Status evolve(RedumisRound *round) {
    Task *task = round->task;
    const Graph *graph = &round->kernel.graph;
    remainder_inherit(&round->remainder);
    if (task->weight) TRY(kernel_project(&round->kernel, round->remainder.set, round->kernel_set));
    Task inner =
        task_start(task->context, graph, task->effort, random_next(&task->random), round->kernel_set);
    inner.parameters = task->parameters;
    inner.target = MIN(task->target, task->bound) - round->kernel.offset - round->remainder.offset;
    /* The evolution's bound holds only while the forced vertices are in. */
    inner.embedding =
        embedding_within(&task->embedding, round->kernel.offset + round->remainder.offset, false);
    inner.embedding.lift = lift_round_set;
    inner.embedding.state = round;
    TRY(evomis_converge(&inner));
    if (round->remainder.offset == 0) task->bound = MIN(task->bound, inner.bound + round->kernel.offset);
    return offer(round, round->kernel_set);
}

/* Forces the members of least degree in the kernel. Each stands for a vertex of the first kernel, which is
 * forced only if the best set has it. */
static Status force(RedumisRound *round, Arena *arena) {
    Task *task = round->task;
    const Kernel *kernel = &round->kernel;
    const double wanted = ceil((double)graph_set_weight(&kernel->graph, round->kernel_set) *
                               round->parameters->redumis_force_percent / 100);
    DegreeQueue queue;
    TRY(degree_queue_open(arena, &kernel->graph, &task->random, &queue));
    while (round->newly_forced < wanted && !degree_queue_is_empty(&queue)) {
        const Vertex v = degree_queue_take_least(&queue);
        const Vertex origin = round->remainder.members[kernel->origin ? kernel->origin[v] : v];
        if (!round->kernel_set[v] || !task->set[origin]) continue;
        round->forced[origin] = true;
        round->newly_forced++;
    }
    return STATUS_OK;
}

static Status run_round(RedumisRound *round, Arena *arena) {
    Task *task = round->task;
    TRY(remainder_open(task, round->forced, &round->remainder));
    TRY(kernel_reduce(task->context, &round->remainder.graph, round->remainder.offset ? RULES : 0,
                      task->effort, &round->kernel));
    round->kernel_set = ARENA_ARRAY(arena, bool, round->kernel.graph.vertices);
    TRY(arena->status);
    TRY(evolve(round));
    return force(round, arena);
}

/* Rounds follow each other until nothing is left to force. */
static Status descend(Task *task, bool *forced, StoppingRule *stopping) {
    memset(forced, 0, task->graph->vertices * sizeof *forced);
    RedumisRound round;
    do {
        round = (RedumisRound){
            .task = task, .parameters = parameters_or_default(task->parameters), .forced = forced};
        Arena arena = arena_open(task->context);
        const Status status = run_round(&round, &arena);
        kernel_release(&round.kernel);
        remainder_close(&round.remainder);
        TRY(arena_finish(&arena, status));
        TRY(stopping_rule_update(stopping));
    } while (round.newly_forced > 0 && stopping_rule_may_go_on(stopping));
    return STATUS_OK;
}

static Status solve_kernel(Task *task) {
    Arena arena = arena_open(task->context);
    bool *forced = ARENA_ARRAY(&arena, bool, task->graph->vertices);
    TRY(arena.status);
    StoppingRule stopping = stopping_rule_start(task, PATIENCE_PASSES);
    Status status;
    do status = descend(task, forced, &stopping);
    while (status == STATUS_OK && effort_is_limited(task->effort) && stopping_rule_may_go_on(&stopping));
    return arena_finish(&arena, status);
}

Status redumis_solve(Task *task) {
    return solve_on_kernel(task, RULES, solve_kernel);
}
