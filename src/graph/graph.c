#include "graph/graph.h"

#include "base/bytes.h"

enum { DEGREE_CLASSES = 256 };

size_t graph_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    const size_t rounding = 16 * KIB;
    return ((size_t)vertices + 1) * (sizeof(ArcCount) + (weighted ? sizeof(Weight) : 0)) +
           arcs * sizeof(Vertex) + rounding;
}

Status graph_allocate(Context *context, Vertex vertices, ArcCount arcs, bool weighted, Graph *graph) {
    *graph = (Graph){.arena = arena_open(context), .vertices = vertices};
    graph->offsets = ARENA_ARRAY(&graph->arena, ArcCount, (size_t)vertices + 1);
    graph->neighbours = ARENA_ARRAY(&graph->arena, Vertex, arcs);
    if (weighted) graph->weights = ARENA_ARRAY(&graph->arena, Weight, vertices);
    const Status status = graph->arena.status;
    if (status != STATUS_OK) graph_release(graph);
    return status;
}

void graph_release(Graph *graph) {
    arena_close(&graph->arena);
    *graph = (Graph){0};
}

bool graph_adjacent(const Graph *graph, Vertex u, Vertex v) {
    const bool from_u = graph_degree(graph, u) < graph_degree(graph, v);
    const Vertex owner = from_u ? u : v, sought = from_u ? v : u;
    const Vertex *list = graph_list(graph, owner);
    Vertex size = graph_degree(graph, owner);
    for (; size > 1; size -= size / 2) list += list[size / 2] <= sought ? size / 2 : 0;
    return size == 1 && *list == sought;
}

Vertex graph_max_degree(const Graph *graph) {
    Vertex most = 0;
    for (Vertex v = 0; v < graph->vertices; v++) most = MAX(most, graph_degree(graph, v));
    return most;
}

bool graph_has_uneven_degrees(const Graph *graph) {
    /* The ratio is near 1 for meshes and roads, and near 2 for the kernels of web and social graphs. */
    static const double LEAST_RATIO = 1.5;
    const double arcs = (double)graph_arcs(graph);
    double squares = 0;
    for (Vertex v = 0; v < graph->vertices; v++)
        squares += (double)graph_degree(graph, v) * graph_degree(graph, v);
    return squares * graph->vertices > LEAST_RATIO * arcs * arcs;
}

static Vertex degree_class(const Graph *graph, Vertex v) {
    return MIN(graph_degree(graph, v), DEGREE_CLASSES - 1);
}

void graph_order_by_degree(const Graph *graph, const Vertex *vertices, Vertex count, Vertex *sorted) {
    Vertex starts[DEGREE_CLASSES + 1] = {0};
    for (Vertex i = 0; i < count; i++) starts[degree_class(graph, vertices ? vertices[i] : i) + 1]++;
    for (unsigned i = 0; i < DEGREE_CLASSES; i++) starts[i + 1] += starts[i];
    for (Vertex i = 0; i < count; i++) {
        const Vertex v = vertices ? vertices[i] : i;
        sorted[starts[degree_class(graph, v)]++] = v;
    }
}

static void copy_members(const Graph *graph, const Vertex *members, const Vertex *local, Graph *subgraph) {
    ArcCount arcs = 0;
    for (Vertex i = 0; i < subgraph->vertices; i++) {
        FOR_NEIGHBOURS (u, graph, members[i])
            if (local[u]) subgraph->neighbours[arcs++] = local[u] - 1;
        subgraph->offsets[i + 1] = arcs;
        if (subgraph->weights) subgraph->weights[i] = graph_weight(graph, members[i]);
    }
}

Status graph_induce(Context *context, const Graph *graph, const Vertex *members, Vertex count, Vertex *local,
                    Graph *subgraph) {
    for (Vertex i = 0; i < count; i++) local[members[i]] = i + 1;
    ArcCount arcs = 0;
    for (Vertex i = 0; i < count; i++)
        FOR_NEIGHBOURS (u, graph, members[i]) arcs += local[u] != 0;
    const Status status = graph_allocate(context, count, arcs, graph->weights != NULL, subgraph);
    if (status == STATUS_OK) copy_members(graph, members, local, subgraph);
    for (Vertex i = 0; i < count; i++) local[members[i]] = 0;
    return status;
}

/* Eight at a time: the product sums a word's bytes in its top one. */
static Vertex count_members(const bool *set, Vertex vertices) {
    Vertex count = 0, v = 0;
    for (; vertices - v >= 8; v += 8)
        count += (Vertex)(load64((const uint8_t *)set + v) * 0x0101010101010101 >> 56);
    for (; v < vertices; v++) count += set[v];
    return count;
}

Weight graph_set_weight(const Graph *graph, const bool *set) {
    if (!graph->weights) return set ? count_members(set, graph->vertices) : graph->vertices;
    Weight total = 0;
    for (Vertex v = 0; v < graph->vertices; v++) total += (set ? set[v] : 1) * graph->weights[v];
    return total;
}

static bool has_neighbour_in(const Graph *graph, Vertex v, const bool *set) {
    const Vertex *list = graph_list(graph, v), degree = graph_degree(graph, v), last = degree - 1;
    /* Four probes cover a short list, and mostly settle a long one, with no loop to mispredict. */
    if (degree && set[list[0]] | set[list[last / 2]] | set[list[degree / 2]] | set[list[last]]) return true;
    FOR_NEIGHBOURS (u, graph, v)
        if (set[u]) return true;
    return false;
}

Weight graph_complete_set(const Graph *graph, bool *set) {
    Weight added = 0;
    for (Vertex v = 0; v < graph->vertices; v++) {
        if (set[v] || has_neighbour_in(graph, v, set)) continue;
        set[v] = true;
        added += graph_weight(graph, v);
    }
    return added;
}
