#include "graph/components.h"

#include <string.h>

size_t components_bytes(Vertex vertices) {
    return 3 * ((size_t)vertices + 2) * sizeof(Vertex) + 16 * KIB;
}

/* Gives each vertex its component's number plus one, and returns how many there are. */
static Vertex label_components(const Graph *graph, Vertex *labels, Vertex *queue) {
    Vertex count = 0, reached = 0;
    for (Vertex start = 0; start < graph->vertices; start++) {
        if (labels[start]) continue;
        labels[start] = ++count;
        Vertex next = reached;
        queue[reached++] = start;
        /* Once every vertex is reached, the remaining lists have nothing to tell. */
        for (; next < reached && reached < graph->vertices; next++) {
            FOR_NEIGHBOURS (u, graph, queue[next]) {
                if (labels[u]) continue;
                labels[u] = count;
                queue[reached++] = u;
            }
        }
    }
    return count;
}

static void group_by_label(Components *components, const Vertex *labels, Vertex vertices) {
    Vertex *starts = components->starts;
    for (Vertex v = 0; v < vertices; v++) starts[labels[v]]++;
    for (Vertex i = 0; i < components->count; i++) starts[i + 1] += starts[i];
    for (Vertex v = 0; v < vertices; v++) components->members[starts[labels[v] - 1]++] = v;
    memmove(starts + 1, starts, components->count * sizeof *starts);
    starts[0] = 0;
}

Status components_find(Context *context, const Graph *graph, Components *components) {
    *components = (Components){.arena = arena_open(context)};
    Arena *arena = &components->arena;
    components->members = ARENA_ARRAY(arena, Vertex, graph->vertices);
    Vertex *labels = ARENA_ARRAY(arena, Vertex, graph->vertices);
    if (arena->status == STATUS_OK) components->count = label_components(graph, labels, components->members);
    components->starts = ARENA_ARRAY(arena, Vertex, (size_t)components->count + 1);
    const Status status = arena->status;
    if (status != STATUS_OK) {
        components_release(components);
        return status;
    }
    group_by_label(components, labels, graph->vertices);
    arena_free(arena, labels);
    return STATUS_OK;
}

void components_release(Components *components) {
    arena_close(&components->arena);
    *components = (Components){0};
}
