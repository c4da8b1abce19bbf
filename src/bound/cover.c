#include "bound/cover.h"

#include <string.h>

enum { STEPS_PER_SEARCH = 8 };

/* Keeps those of the ascending candidates that are adjacent to v. */
static Vertex keep_neighbours(CliqueFinder *finder, Vertex v, Vertex *candidates, Vertex count) {
    const Vertex *list = graph_list(finder->graph, v), degree = graph_degree(finder->graph, v);
    Vertex kept = 0;
    if (degree / STEPS_PER_SEARCH > count) {
        for (Vertex i = 0; i < count; i++)
            if (graph_adjacent(finder->graph, candidates[i], v)) candidates[kept++] = candidates[i];
        finder->work += (Work)STEPS_PER_SEARCH * count;
        return kept;
    }
    for (Vertex i = 0, k = 0; i < count && k < degree;) {
        const Vertex candidate = candidates[i], neighbour = list[k];
        if (candidate == neighbour) candidates[kept++] = candidate;
        i += candidate <= neighbour;
        k += neighbour <= candidate;
    }
    finder->work += (Work)4 + count + degree;
    return kept;
}

Vertex grow_clique(CliqueFinder *finder, Vertex v) {
    const float *appeal = finder->appeal;
    Vertex *members = finder->members, size = 1, count = 0;
    members[0] = v;
    FOR_NEIGHBOURS (u, finder->graph, v) {
        members[size + count] = u;
        count += appeal[u] > 0;
    }
    finder->work += 4 + graph_degree(finder->graph, v) / 2;
    /* The candidates follow the members. */
    for (; count; size++) {
        Vertex *candidates = members + size, best = candidates[0];
        for (Vertex i = 1; i < count; i++) best = appeal[candidates[i]] > appeal[best] ? candidates[i] : best;
        count = count > 1 ? keep_neighbours(finder, best, candidates, count) : 0;
        memmove(candidates + 1, candidates, count * sizeof *candidates);
        candidates[0] = best;
    }
    return size;
}

size_t greedy_cover_bytes(Vertex vertices) {
    return vertices * (2 * sizeof(Vertex) + sizeof(float) + sizeof(Weight)) + 24 * KIB;
}

/* A vertex with few neighbours has few other chances to be covered. */
static float appeal_of(const Graph *graph, Vertex v, Weight uncovered) {
    return (float)uncovered / (float)(graph_degree(graph, v) + 1);
}

Status cover_greedily(Context *context, const Graph *graph, Effort *effort, RowPool *pool, Weight *bound) {
    Arena arena = arena_open(context);
    CliqueFinder finder = {.graph = graph};
    finder.appeal = ARENA_ARRAY(&arena, float, graph->vertices);
    finder.members = ARENA_ARRAY(&arena, Vertex, graph->vertices);
    Vertex *order = ARENA_ARRAY(&arena, Vertex, graph->vertices);
    Weight *uncovered = ARENA_ARRAY(&arena, Weight, graph->vertices);
    if (arena.status != STATUS_OK) return arena_finish(&arena, arena.status);
    graph_order_by_degree(graph, NULL, graph->vertices, order);
    for (Vertex v = 0; v < graph->vertices; v++) {
        uncovered[v] = graph_weight(graph, v);
        finder.appeal[v] = appeal_of(graph, v, uncovered[v]);
    }
    *bound = 0;
    for (Vertex i = 0; i < graph->vertices; i++) {
        const Weight share = uncovered[order[i]];
        *bound += share;
        if (!share || !effort_spend(effort, finder.work)) continue;
        finder.work = 0;
        const Vertex size = grow_clique(&finder, order[i]);
        if (pool) row_pool_add(pool, (Inequality){size, 1, finder.members, NULL}, (float)share);
        for (Vertex k = 0; k < size; k++) {
            const Vertex v = finder.members[k];
            uncovered[v] -= MIN(uncovered[v], share);
            finder.appeal[v] = appeal_of(graph, v, uncovered[v]);
        }
    }
    return arena_finish(&arena, STATUS_OK);
}
