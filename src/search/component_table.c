#include "search/component_table.h"

#include "dense/dense.h"

#include <assert.h>

/* What it costs to set up a task, however small its graph. */
static const Work TASK_WORK = 256;

/* Where a component's set goes when a save is due. Otherwise the task's set follows once the solver ends. */
typedef struct {
    Task *task;
    const Vertex *members;
    Vertex count;
} ComponentPlace;

size_t component_table_bytes(Vertex vertices) {
    return components_bytes(vertices) + most_components(vertices) * (sizeof(Weight) + sizeof(Work)) +
           set_bytes(vertices) + vertices * sizeof(Vertex) + 16 * KIB;
}

Status component_table_open(const Task *task, ComponentTable *table) {
    *table = (ComponentTable){.arena = arena_open(task->context), .open_extent = graph_extent(task->graph)};
    table->is_settled = ARENA_ARRAY(&table->arena, bool, task->graph->vertices);
    return table->arena.status;
}

void component_table_close(ComponentTable *table) {
    components_release(&table->components);
    arena_close(&table->arena);
}

static void lump_together(Components *components, Vertex vertices) {
    components->count = 1;
    components->starts[1] = vertices;
    for (Vertex v = 0; v < vertices; v++) components->members[v] = v;
}

static Status find_components(ComponentTable *table, Task *task) {
    const Graph *graph = task->graph;
    Components *components = &table->components;
    TRY(components_find(task->context, graph, components));
    if (components->count > most_components(graph->vertices)) lump_together(components, graph->vertices);
    table->bounds = ARENA_ARRAY(&table->arena, Weight, components->count);
    table->extents = ARENA_ARRAY(&table->arena, Work, components->count);
    table->local = ARENA_ARRAY(&table->arena, Vertex, components->count > 1 ? graph->vertices : 0);
    TRY(table->arena.status);
    for (Vertex c = 0; c < components->count; c++)
        for (Vertex i = 0; i < component_size(components, c); i++) {
            const Vertex v = component_members(components, c)[i];
            table->bounds[c] += graph_weight(graph, v);
            table->extents[c] += (Work)1 + graph_degree(graph, v);
        }
    effort_spend(task->effort, graph_extent(graph));
    return STATUS_OK;
}

bool component_is_dense(const ComponentTable *table, Vertex index) {
    const Vertex size = component_size(&table->components, index);
    return dense_suits(size, table->extents[index] - size);
}

static void update_component(ComponentTable *table, const Task *task, Vertex index) {
    const Vertex *members = component_members(&table->components, index),
                 size = component_size(&table->components, index);
    Weight weight = 0;
    for (Vertex i = 0; i < size; i++) weight += task->set[members[i]] * graph_weight(task->graph, members[i]);
    assert(weight <= table->bounds[index]);
    if (weight == table->bounds[index]) {
        for (Vertex i = 0; i < size; i++) table->is_settled[members[i]] = true;
        return;
    }
    table->open_extent += table->extents[index];
    if (component_is_dense(table, index)) table->dense_extent += table->extents[index];
}

Status component_table_update(ComponentTable *table, Task *task) {
    if (!table->bounds) TRY(find_components(table, task));
    table->open_extent = table->dense_extent = 0;
    table->bound = 0;
    for (Vertex c = 0; c < table->components.count; c++) {
        if (component_is_open(table, c)) update_component(table, task, c);
        table->bound += table->bounds[c];
    }
    effort_spend(task->effort, task->graph->vertices);
    task->bound = MIN(task->bound, table->bound);
    return task_report(task);
}

static const void *lift_component_set(void *state, const void *set, Weight *weight) {
    const ComponentPlace *place = state;
    Task *task = place->task;
    for (Vertex i = 0; i < place->count; i++) task->set[place->members[i]] = ((const bool *)set)[i];
    task->weight = *weight - task->embedding.offset;
    return task->set;
}

typedef struct {
    Vertex index;
    Work work;
    ComponentSolver *solver;
    void *state;
} ComponentCall;

static Status solve_copy(ComponentTable *table, Task *task, const Graph *graph, bool *set,
                         ComponentCall call) {
    const Vertex *members = component_members(&table->components, call.index);
    for (Vertex i = 0; i < graph->vertices; i++) set[i] = task->set[members[i]];
    Effort slice = effort_slice(task->effort, call.work);
    Task part = task_start(task->context, graph, &slice, random_next(&task->random), set);
    const Weight other_weight = task->weight - part.weight,
                 other_bound = table->bound - table->bounds[call.index];
    ComponentPlace place = {task, members, graph->vertices};
    part.parameters = task->parameters;
    part.bound = MIN(table->bounds[call.index], task->bound - other_weight);
    if (task->target != NO_TARGET) part.target = task->target - other_weight;
    part.embedding = embedding_within(&task->embedding, other_weight, other_weight == other_bound);
    part.embedding.lift = lift_component_set;
    part.embedding.state = &place;
    TRY(call.solver(&part, call.index, call.state));
    effort_absorb(task->effort, &slice);

    for (Vertex i = 0; i < graph->vertices; i++) task->set[members[i]] = set[i];
    task->weight = other_weight + part.weight;
    table->bounds[call.index] = part.bound;
    table->bound = other_bound + part.bound;
    task->bound = MIN(task->bound, table->bound);
    return STATUS_OK;
}

Status solve_component(ComponentTable *table, Task *task, Vertex index, Work work, ComponentSolver *solver,
                       void *state) {
    const Vertex count = component_size(&table->components, index);
    const Work extent = table->extents[index];
    const bool is_whole = count == task->graph->vertices;
    const size_t copy_bytes = is_whole ? 0 : graph_bytes(count, extent - count, task->graph->weights);
    if (task_is_done(task) || copy_bytes + set_bytes(count) > memory_available(task->context) ||
        !effort_spend(task->effort, TASK_WORK + (is_whole ? count : 2 * extent)))
        return STATUS_OK;
    Graph copy = {0};
    if (!is_whole)
        TRY(graph_induce(task->context, task->graph, component_members(&table->components, index), count,
                         table->local, &copy));
    Arena arena = arena_open(task->context);
    bool *set = ARENA_ARRAY(&arena, bool, count);
    const ComponentCall call = {index, work, solver, state};
    const Status status =
        set ? solve_copy(table, task, is_whole ? task->graph : &copy, set, call) : arena.status;
    graph_release(&copy);
    return arena_finish(&arena, status);
}
