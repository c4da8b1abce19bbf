#include "search/patches.h"

#include "search/measures.h"

#include <string.h>

static size_t most_patches(Work extent) {
    return extent / MIN_PATCH_EXTENT + 1;
}

size_t patches_bytes(Vertex vertices, ArcCount arcs) {
    return 3 * sizeof(Vertex) * vertices + most_patches(vertices + arcs) * sizeof(Patch) + 20 * KIB;
}

Status patches_open(Arena *arena, const Graph *graph, const bool *set, const bool *is_settled,
                    Patches *patches) {
    *patches = (Patches){.graph = graph,
                         .set = set,
                         .is_settled = is_settled,
                         .list = ARENA_ARRAY(arena, Patch, most_patches(graph_extent(graph))),
                         .members = ARENA_ARRAY(arena, Vertex, graph->vertices),
                         .labels = ARENA_ARRAY(arena, Vertex, graph->vertices),
                         .numbers = ARENA_ARRAY(arena, Vertex, graph->vertices)};
    return arena->status;
}

static Work extent_of(const Patch *patch) {
    return patch->vertices + patch->arcs;
}

static void start_over(Patches *patches) {
    memset(patches->labels, 0xFF, patches->graph->vertices * sizeof *patches->labels);
    patches->list[0] = (Patch){0};
    patches->count = 1;
}

/* Adds v to the last patch if it is to be had. `members` serves as the queue of the search. */
static void claim(Patches *patches, Vertex v, Work extent) {
    if (patches->labels[v] != NO_VERTEX || graph_degree(patches->graph, v) >= extent) return;
    Patch *patch = &patches->list[patches->count - 1];
    patches->labels[v] = patches->count - 1;
    patches->members[patch->first + patch->vertices++] = v;
    patch->arcs += graph_degree(patches->graph, v);
}

static void add_ball(Patches *patches, Vertex centre, Work extent) {
    const Patch *patch = &patches->list[patches->count - 1];
    Vertex visited = patch->vertices;
    claim(patches, centre, extent);
    for (; visited < patch->vertices; visited++)
        FOR_NEIGHBOURS (u, patches->graph, patches->members[patch->first + visited]) {
            if (extent_of(patch) >= extent) return;
            claim(patches, u, extent);
        }
}

static void sort_members(Patches *patches) {
    for (Vertex i = 0; i < patches->count; i++) patches->list[i].vertices = 0;
    for (Vertex v = 0; v < patches->graph->vertices; v++) {
        if (patches->labels[v] == NO_VERTEX) continue;
        Patch *patch = &patches->list[patches->labels[v]];
        patches->members[patch->first + patch->vertices++] = v;
    }
}

/* A ball that runs out of room, between earlier ones or in a small component, shares a patch with the next.
 */
void patches_grow(Patches *patches, Work extent, Random *random, Effort *effort) {
    const Vertex vertices = patches->graph->vertices;
    extent = MAX(extent, MIN_PATCH_EXTENT);
    start_over(patches);
    for (Vertex i = 0, v = random_below(random, vertices); i < vertices;
         i++, v = v + 1 < vertices ? v + 1 : 0) {
        if (patches->labels[v] != NO_VERTEX || patches->is_settled[v]) continue;
        const Patch last = patches->list[patches->count - 1];
        if (extent_of(&last) >= extent)
            patches->list[patches->count++] = (Patch){.first = last.first + last.vertices};
        add_ball(patches, v, extent);
    }
    sort_members(patches);
    effort->work += vertices;
    for (Vertex i = 0; i < patches->count; i++) effort->work += extent_of(&patches->list[i]);
}

void patches_take_all(Patches *patches, Effort *effort) {
    start_over(patches);
    for (Vertex v = 0; v < patches->graph->vertices; v++)
        if (!patches->is_settled[v]) claim(patches, v, UNLIMITED_WORK);
    effort->work += patches->graph->vertices;
}

void patches_take_core(Patches *patches, Vertex tightness, Effort *effort) {
    const Graph *graph = patches->graph;
    Vertex *const blockers = patches->numbers;
    memset(blockers, 0, graph->vertices * sizeof *blockers);
    for (Vertex v = 0; v < graph->vertices; v++) {
        if (!patches->set[v]) continue;
        FOR_NEIGHBOURS (u, graph, v) blockers[u]++;
        effort->work += graph_degree(graph, v);
    }
    start_over(patches);
    for (Vertex v = 0; v < graph->vertices; v++)
        if (blockers[v] <= tightness && !patches->is_settled[v]) claim(patches, v, UNLIMITED_WORK);
    effort->work += (Work)2 * graph->vertices;
}

bool patches_are_compact(Patches *patches, Work extent, Random *random, Effort *effort) {
    enum { SAMPLES = 4 };
    const Graph *graph = patches->graph;
    start_over(patches);
    const Patch *ball = patches->list;
    for (unsigned i = 1; i <= SAMPLES && graph->vertices; i++)
        add_ball(patches, random_below(random, graph->vertices), ball->arcs + ball->vertices + extent);
    ArcCount inside = 0;
    for (Vertex i = 0; i < ball->vertices; i++)
        FOR_NEIGHBOURS (u, graph, patches->members[i]) inside += patches->labels[u] == 0;
    effort->work += 2 * extent_of(ball);
    return 2 * inside >= ball->arcs;
}

/* An outsider cannot enter next to a member that stays. Of two adjacent outsiders in different patches, only
 * the one in the earlier patch may. */
static bool could_clash(const Patches *patches, Vertex v, Vertex *inside) {
    const Vertex own = patches->labels[v];
    bool clashes = false;
    FOR_NEIGHBOURS (u, patches->graph, v) {
        const Vertex label = patches->labels[u];
        *inside += label == own;
        clashes |= (label < own) | ((label > own) & patches->set[u]);
    }
    return clashes && !patches->set[v];
}

Status patch_extract(Context *context, Patches *patches, Vertex index, Effort *effort, Graph *subgraph) {
    const Graph *graph = patches->graph;
    Patch *patch = &patches->list[index];
    Vertex *const members = patches->members + patch->first;
    effort->work += 2 * extent_of(patch);
    Vertex kept = 0;
    patch->arcs = 0;
    for (Vertex i = 0; i < patch->vertices; i++) {
        const Vertex v = members[i];
        Vertex inside = 0;
        patches->numbers[v] = could_clash(patches, v, &inside) ? NO_VERTEX : kept;
        if (patches->numbers[v] == NO_VERTEX) continue;
        members[kept++] = v;
        patch->arcs += inside;
    }
    patch->vertices = kept;

    TRY(graph_allocate(context, kept, patch->arcs, graph->weights, subgraph));
    ArcCount arcs = 0;
    for (Vertex i = 0; i < kept; i++) {
        FOR_NEIGHBOURS (u, graph, members[i])
            if (patches->labels[u] == index && patches->numbers[u] != NO_VERTEX)
                subgraph->neighbours[arcs++] = patches->numbers[u];
        subgraph->offsets[i + 1] = arcs;
        if (graph->weights) subgraph->weights[i] = graph->weights[members[i]];
    }
    return STATUS_OK;
}
