#include "reduce/undo.h"

#include <assert.h>
#include <string.h>

void undo_steps(const Kernel *kernel, const bool *kernel_set, bool *set) {
    const Vertex vertices = kernel->input->vertices;
    for (Vertex v = 0; v < vertices; v++) set[v] = bits_has(kernel->taken, v);
    for (Vertex v = 0; v < kernel->graph.vertices; v++) set[kernel->origin[v]] = kernel_set[v];
    for (size_t i = kernel->steps; i--;) {
        const Step step = kernel->log[i];
        if (step.kind == STEP_UNLESS)
            set[step.vertex] &= !set[step.other];
        else if (step.kind != STEP_DOMINATED)
            set[step.vertex] |= set[step.other];
    }
}

Weight kernel_lift(const Kernel *kernel, const bool *kernel_set, bool *set) {
    if (kernel->origin) {
        undo_steps(kernel, kernel_set, set);
        graph_complete_set(kernel->input, set);
    } else {
        memcpy(set, kernel_set, kernel->input->vertices * sizeof *set);
    }
    const Weight weight = graph_set_weight(kernel->input, set);
    assert(weight >= kernel->offset + graph_set_weight(&kernel->graph, kernel_set));
    return weight;
}

/* Keeps the set independent among the vertices that are left after the step. */
static void project_step(Step step, bool *set) {
    switch (step.kind) {
    case STEP_UNLESS:
        break;
    case STEP_IMPLIED:
        set[step.other] &= set[step.vertex];
        break;
    case STEP_TWIN:
    case STEP_DOMINATED:
        set[step.other] |= set[step.vertex];
        set[step.vertex] = false;
        break;
    }
}

Status kernel_project(const Kernel *kernel, const bool *set, bool *kernel_set) {
    if (!kernel->origin) {
        memcpy(kernel_set, set, kernel->input->vertices * sizeof *set);
        return STATUS_OK;
    }
    Arena arena = arena_open(kernel->arena.context);
    bool *projected = ARENA_ARRAY(&arena, bool, kernel->input->vertices);
    if (!projected) return arena.status;
    memcpy(projected, set, kernel->input->vertices * sizeof *set);
    for (size_t i = 0; i < kernel->steps; i++) project_step(kernel->log[i], projected);
    for (Vertex v = 0; v < kernel->graph.vertices; v++) kernel_set[v] = projected[kernel->origin[v]];
    return arena_finish(&arena, STATUS_OK);
}
