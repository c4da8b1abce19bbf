#include "reduce/reducer.h"

#include "reduce/lists.h"

#include <assert.h>
#include <string.h>

enum { SPARE_STEPS = 64, ROUNDING = 96 * KIB };

size_t reducer_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    /* A degree, a mark, a place on the stack and an origin; the byte covers the bit sets. */
    const size_t per_vertex =
        4 * sizeof(Vertex) + sizeof(List) + sizeof(Step) + 1 + (weighted ? sizeof(Weight) : 0);
    return vertices * per_vertex + pool_entries(vertices, arcs) * sizeof(Vertex) + ROUNDING;
}

static Status allocate(Reducer *reducer, const Graph *graph) {
    const Vertex vertices = graph->vertices;
    Kernel *kernel = reducer->kernel;
    Arena *arena = &reducer->arena;
    reducer->degrees = ARENA_ARRAY(arena, Vertex, vertices);
    reducer->lists = ARENA_ARRAY(arena, List, vertices);
    reducer->urgent = ARENA_ARRAY(arena, Vertex, vertices);
    reducer->marks = ARENA_ARRAY(arena, Vertex, vertices);
    reducer->is_urgent = bits_allocate(arena, vertices);
    reducer->changed = bits_allocate(arena, vertices);
    reducer->suspect = bits_allocate(arena, vertices);
    reducer->waiting = bits_allocate(arena, vertices);
    reducer->gathered = ARENA_ARRAY(arena, Vertex, MIN(vertices, MAX_GATHERED));
    reducer->spare = ARENA_ARRAY(arena, Vertex, MIN(vertices, MAX_GATHERED));
    TRY(arena->status);
    kernel->taken = bits_allocate(&kernel->arena, vertices);
    kernel->log = ARENA_ARRAY(&kernel->arena, Step, reducer->log_capacity);
    TRY(kernel->arena.status);
    if (graph->weights) reducer->weights = ARENA_ARRAY(&kernel->graph.arena, Weight, vertices);
    return kernel->graph.arena.status;
}

Status reducer_open(Context *context, const Graph *graph, Rules rules, Effort *effort, Kernel *kernel,
                    Reducer *reducer) {
    const Vertex vertices = graph->vertices;
    *kernel = (Kernel){.graph.arena = arena_open(context), .input = graph, .arena = arena_open(context)};
    *reducer = (Reducer){.arena = arena_open(context),
                         .kernel = kernel,
                         .effort = effort,
                         .rules = rules,
                         .urgent_degree = 2,
                         .vertices = vertices,
                         .live = vertices,
                         .live_arcs = graph_arcs(graph),
                         .entries = graph->neighbours,
                         .packed_end = graph_arcs(graph),
                         .long_shifts = SHIFTS_PER_ARC * graph_arcs(graph),
                         .log_capacity = (size_t)vertices + SPARE_STEPS};
    TRY(allocate(reducer, graph));
    if (graph->weights) memcpy(reducer->weights, graph->weights, vertices * sizeof(Weight));
    for (Vertex v = 0; v < vertices; v++) {
        const Vertex degree = graph_degree(graph, v);
        reducer->degrees[v] = degree;
        reducer->lists[v] = (List){graph->offsets[v], degree, degree};
    }
    reducer_touch_all(reducer);
    return STATUS_OK;
}

void reducer_close(Reducer *reducer) {
    reducer_proceed(reducer);
    arena_close(&reducer->arena);
}

void reducer_touch_all(Reducer *reducer) {
    for (Vertex v = reducer->vertices; v--;)
        if (is_live(reducer, v)) reducer_touch(reducer, v);
    reducer->work += reducer->vertices;
}

Vertex reducer_stamp(Reducer *reducer) {
    if (reducer->stamp > UINT32_MAX - 4) {
        memset(reducer->marks, 0, reducer->vertices * sizeof *reducer->marks);
        reducer->stamp = 0;
    }
    return reducer->stamp += 2;
}

Vertex reducer_gather(Reducer *reducer, Vertex v, Vertex *neighbours) {
    list_tidy(reducer, v);
    const Vertex *entries = entries_of(reducer, v), degree = reducer->degrees[v];
    Vertex at = 0;
    for (Vertex count = 0; count < degree; at++) {
        neighbours[count] = entries[at];
        count += is_live(reducer, entries[at]);
    }
    reducer->work += 2 + at / 2;
    return degree;
}

Vertex reducer_keep_near(Reducer *reducer, Vertex v, Vertex *vertices, Vertex count) {
    enum { MARKS_PER_SEARCH = 12 };
    const Vertex size = reducer->lists[v].size, stamp = reducer_stamp(reducer);
    const bool by_marks = size / MARKS_PER_SEARCH < count;
    if (by_marks) {
        const Vertex *entries = entries_of(reducer, v);
        for (Vertex i = 0; i < size; i++) reducer->marks[entries[i]] = stamp;
        reducer->work += 2 + (size + count) / 2;
    }
    Vertex kept = 0;
    for (Vertex i = 0; i < count; i++) {
        const Vertex u = vertices[i];
        if (u != v && !(by_marks ? reducer->marks[u] == stamp : are_adjacent(reducer, u, v))) continue;
        vertices[i] = vertices[kept];
        vertices[kept++] = u;
    }
    return kept;
}

void reducer_remove(Reducer *reducer, Vertex v) {
    assert(is_live(reducer, v));
    Vertex *degrees = reducer->degrees;
    const Vertex *entries = entries_of(reducer, v), size = degrees[v] ? reducer->lists[v].size : 0;
    const Vertex urgent_degree = reducer->urgent_degree;
    Bits *changed = reducer->changed;
    reducer->live--;
    reducer->live_arcs -= (ArcCount)2 * degrees[v];
    reducer->work += 8 + size;
    degrees[v] = REMOVED;
    /* No branch on whether a neighbour is live, since that cannot be predicted. */
    for (Vertex i = 0; i < size; i++) {
        const Vertex u = entries[i], degree = degrees[u] -= degrees[u] != REMOVED;
        bits_add(changed, u);
        if (degree <= urgent_degree) reducer_touch(reducer, u);
    }
}

static Vertex input_vertex(const Reducer *reducer, Vertex v) {
    return reducer->kernel->origin ? reducer->kernel->origin[v] : v;
}

void reducer_accept(Reducer *reducer, Vertex v) {
    bits_add(reducer->kernel->taken, input_vertex(reducer, v));
    reducer->kernel->offset += weight_of(reducer, v);
    reducer_remove(reducer, v);
}

void reducer_take(Reducer *reducer, Vertex v) {
    if (reducer->degrees[v]) {
        FOR_LIVE (u, reducer, v) reducer_remove(reducer, u);
    }
    reducer_accept(reducer, v);
}

void reducer_reweigh(Reducer *reducer, Vertex v, Weight change) {
    enum { MOST_TOLD = 16 };
    if (weight_of(reducer, v) + change <= 0) {
        reducer_remove(reducer, v);
    } else if (change) {
        assert(reducer->weights);
        reducer->weights[v] += change;
        reducer_touch(reducer, v);
        if (reducer->lists[v].size > MOST_TOLD) return;
        FOR_LIVE (u, reducer, v) reducer_touch(reducer, u);
        reducer->work += reducer->lists[v].size;
    }
}

bool reducer_can_allocate(const Reducer *reducer, size_t bytes) {
    const size_t promised =
        reducer->is_writable
            ? 0
            : (pool_entries(reducer->live, reducer->live_arcs) + reducer->live) * sizeof(Vertex);
    return bytes + promised + ROUNDING <= memory_available(reducer->arena.context);
}

bool reducer_can_log(Reducer *reducer, size_t steps) {
    Kernel *kernel = reducer->kernel;
    if (kernel->steps + steps <= reducer->log_capacity) return true;
    const size_t capacity = reducer->log_capacity + reducer->log_capacity / 4 + steps;
    if (!reducer_can_allocate(reducer, capacity * sizeof(Step))) return false;
    Step *log = arena_resize(&kernel->arena, kernel->log, capacity, sizeof(Step));
    if (!log) return false;
    kernel->log = log;
    reducer->log_capacity = capacity;
    return true;
}

void reducer_log(Reducer *reducer, StepKind kind, Vertex vertex, Vertex other) {
    Kernel *kernel = reducer->kernel;
    assert(kernel->steps < reducer->log_capacity);
    kernel->log[kernel->steps++] = (Step){input_vertex(reducer, vertex), input_vertex(reducer, other), kind};
}
