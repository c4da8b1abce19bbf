/* The connected components of a graph. */
#pragma once

#include "graph/graph.h"

/* Numbered by their least vertices. Each one's members ascend, as graph_induce needs them. */
typedef struct {
    Arena arena;
    Vertex count;
    Vertex *starts; /* count + 1 positions in `members` */
    Vertex *members;
} Components;

size_t components_bytes(Vertex vertices);
Status components_find(Context *context, const Graph *graph, Components *components);

/* Harmless on zeroed or released components. */
void components_release(Components *components);

static inline Vertex component_size(const Components *components, Vertex index) {
    return components->starts[index + 1] - components->starts[index];
}

static inline const Vertex *component_members(const Components *components, Vertex index) {
    return components->members + components->starts[index];
}
