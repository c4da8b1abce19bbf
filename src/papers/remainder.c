#include "papers/remainder.h"

#include <string.h>

size_t remainder_bytes(Vertex vertices, ArcCount arcs) {
    return graph_bytes(vertices, arcs, false) + vertices * (3 * sizeof(Vertex) + sizeof(bool)) + 16 * KIB;
}

static Status extract(Remainder *remainder, Arena *arena) {
    const Graph *graph = remainder->task->graph;
    Vertex *members = ARENA_ARRAY(arena, Vertex, graph->vertices),
           *local = ARENA_ARRAY(arena, Vertex, graph->vertices);
    TRY(arena->status);
    Vertex count = 0;
    for (Vertex v = 0; v < graph->vertices; v++) {
        bool is_left = !remainder->fixed[v];
        FOR_NEIGHBOURS (u, graph, v) is_left &= !remainder->fixed[u];
        if (is_left) members[count++] = v;
    }
    TRY(graph_induce(arena->context, graph, members, count, local, &remainder->graph));
    remainder->members = ARENA_ARRAY(&remainder->graph.arena, Vertex, count);
    remainder->set = ARENA_ARRAY(&remainder->graph.arena, bool, count);
    TRY(remainder->graph.arena.status);
    memcpy(remainder->members, members, count * sizeof *members);
    return STATUS_OK;
}

Status remainder_open(Task *task, const bool *fixed, Remainder *remainder) {
    *remainder = (Remainder){.task = task, .fixed = fixed, .offset = graph_set_weight(task->graph, fixed)};
    effort_spend(task->effort, task->graph->vertices + graph_arcs(task->graph));
    Arena arena = arena_open(task->context);
    return arena_finish(&arena, extract(remainder, &arena));
}

void remainder_close(Remainder *remainder) {
    graph_release(&remainder->graph);
}

void remainder_inherit(Remainder *remainder) {
    for (Vertex v = 0; v < remainder->graph.vertices; v++)
        remainder->set[v] = remainder->task->set[remainder->members[v]];
}

void remainder_take(const Remainder *remainder, const bool *set, Weight weight) {
    Task *task = remainder->task;
    if (remainder->offset + weight <= task->weight) return;
    memcpy(task->set, remainder->fixed, task->graph->vertices * sizeof *task->set);
    for (Vertex v = 0; v < remainder->graph.vertices; v++) task->set[remainder->members[v]] = set[v];
    task->weight = remainder->offset + weight;
}

Status remainder_offer(const Remainder *remainder, const bool *set, Weight weight) {
    Task *task = remainder->task;
    if (remainder->offset + weight > task->weight) effort_spend(task->effort, task->graph->vertices / 4);
    remainder_take(remainder, set, weight);
    return task_report(task);
}
