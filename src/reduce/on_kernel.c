/* Runs a solver on a kernel as if it were running on the input. */
#include "reduce/kernel.h"

#include "graph/matching.h"

#include <string.h>

typedef struct {
    Task *outer;
    const Kernel *kernel;
    bool *lifted;
} Lifter;

/* Projecting can lose a little, so a lifted set may lack gains that the task's own has: merging keeps both.
 */
static Status adopt(const Lifter *lifter, const bool *kernel_set) {
    Task *task = lifter->outer;
    const Graph *graph = task->graph;
    Weight weight = kernel_lift(lifter->kernel, kernel_set, lifter->lifted);
    effort_spend(task->effort, (Work)2 * graph->vertices);
    if (weight < task->weight &&
        merge_bytes(graph->vertices, graph_arcs(graph), graph->weights) <= memory_available(task->context)) {
        Matcher matcher = matcher_open(task->context);
        Weight gain;
        const Status status =
            merge_sets(&matcher, graph, lifter->lifted, task->set, TIES_KEEP, task->effort, &gain);
        matcher_close(&matcher);
        TRY(status);
        weight += gain + graph_complete_set(graph, lifter->lifted);
    }
    if (weight < task->weight) {
        task->weight += graph_complete_set(graph, task->set);
    } else {
        memcpy(task->set, lifter->lifted, graph->vertices * sizeof *task->set);
        task->weight = weight;
    }
    return STATUS_OK;
}

static const void *lift_kernel_set(void *state, const void *kernel_set, Weight *weight) {
    const Lifter *lifter = state;
    const Task *task = lifter->outer;
    const Weight lifted = kernel_lift(lifter->kernel, kernel_set, lifter->lifted);
    *weight = task->embedding.offset + MAX(lifted, task->weight);
    return lifted > task->weight ? lifter->lifted : task->set;
}

Task *task_before_reduction(const Task *task) {
    return task->embedding.lift == lift_kernel_set ? ((const Lifter *)task->embedding.state)->outer : NULL;
}

void kernel_task_synchronise(Task *task) {
    const Lifter *lifter = task->embedding.state;
    Task *outer = lifter->outer;
    outer->bound = MIN(outer->bound, task->bound + lifter->kernel->offset);
    task->bound = outer->bound - lifter->kernel->offset;
    if (task_is_done(outer)) task->target = task->weight;
}

static Status solve_reduced(Task *task, const Kernel *kernel, Solver *inner, Arena *arena) {
    Lifter lifter = {task, kernel, ARENA_ARRAY(arena, bool, task->graph->vertices)};
    bool *kernel_set = ARENA_ARRAY(arena, bool, kernel->graph.vertices);
    TRY(arena->status);
    if (task->weight) TRY(kernel_project(kernel, task->set, kernel_set));
    Task reduced =
        task_start(task->context, &kernel->graph, task->effort, random_next(&task->random), kernel_set);
    if (task->weight) reduced.weight += graph_complete_set(&kernel->graph, kernel_set);
    reduced.parameters = task->parameters;
    reduced.bound = MIN(reduced.bound, task->bound - kernel->offset);
    if (task->target != NO_TARGET) reduced.target = task->target - kernel->offset;
    reduced.embedding = embedding_within(&task->embedding, kernel->offset, true);
    reduced.embedding.lift = lift_kernel_set;
    reduced.embedding.state = &lifter;
    if (kernel->graph.vertices) TRY(inner(&reduced));
    task->bound = reduced.bound + kernel->offset;
    TRY(adopt(&lifter, kernel_set));
    return task_report(task);
}

Status solve_with_kernel(Task *task, const Kernel *kernel, Solver *inner) {
    Arena arena = arena_open(task->context);
    return arena_finish(&arena, kernel->origin ? solve_reduced(task, kernel, inner, &arena) : inner(task));
}

Status solve_on_kernel(Task *task, Rules rules, Solver *inner) {
    Kernel kernel;
    TRY(kernel_reduce(task->context, task->graph, rules, task->effort, &kernel));
    const Status status = solve_with_kernel(task, &kernel, inner);
    kernel_release(&kernel);
    return status;
}
