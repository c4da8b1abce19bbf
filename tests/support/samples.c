#include "support/samples.h"

#include <math.h>
#include <string.h>

Effort effort_of(const Context *context, Work work) {
    return effort_start(context->monitor, work, INFINITY);
}

/* Replaces the graph by one on the same vertices, of which some copy the neighbours of others. */
static void plant_twins(Context *context, Random *random, Graph *graph) {
    const Vertex vertices = graph->vertices;
    Arena arena = arena_open(context);
    Vertex *model = ARENA_ARRAY(&arena, Vertex, vertices);
    Edge *edges = ARENA_ARRAY(&arena, Edge, (size_t)vertices * vertices);
    REQUIRE(model && edges);
    size_t count = 0;
    for (Vertex v = 0; v < vertices; v++) {
        model[v] = v && !random_below(random, 3) ? model[random_below(random, v)] : v;
        for (Vertex u = 0; u < v; u++)
            if (graph_adjacent(graph, model[u], model[v])) edges[count++] = (Edge){u, v};
    }
    graph_release(graph);
    *graph = graph_of_edges(context, vertices, edges, count);
    arena_close(&arena);
}

Graph sample_graph(Context *context, Random *random, Vertex most, bool weighted) {
    const Vertex vertices = 1 + random_below(random, most);
    const size_t edges = (size_t)vertices * (2 + random_below(random, random_below(random, 4) ? 6 : 20)) / 2;
    Graph graph = random_graph(context, random, vertices, edges, 2 + random_below(random, vertices));
    if (!random_below(random, 3)) plant_twins(context, random, &graph);
    if (!weighted) return graph;
    add_random_weights(&graph, random, random_below(random, 2) ? 3 : 100);
    const Weight shift = (Weight)random_below(random, 3) - 1;
    for (Vertex v = 0; v < vertices; v++) graph.weights[v] += shift;
    return graph;
}

void sample_set(const Graph *graph, Random *random, bool *set) {
    memset(set, 0, graph->vertices * sizeof *set);
    for (Vertex i = 0; i < graph->vertices; i++) {
        const Vertex v = random_below(random, graph->vertices);
        FOR_NEIGHBOURS (u, graph, v) set[u] = false;
        set[v] = true;
    }
    graph_complete_set(graph, set);
}
