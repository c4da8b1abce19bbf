#include "search/regions.h"

#include <assert.h>
#include <string.h>

static size_t most_regions(Work extent) {
    return extent / MIN_REGION_EXTENT + 1;
}

size_t regions_bytes(Vertex vertices, ArcCount arcs) {
    return 3 * sizeof(Vertex) * vertices + most_regions(vertices + arcs) * sizeof(Region) + 20 * KIB;
}

Status regions_open(Arena *arena, const Graph *graph, const bool *set, const bool *is_settled,
                    Regions *regions) {
    *regions = (Regions){.graph = graph,
                         .set = set,
                         .is_settled = is_settled,
                         .list = ARENA_ARRAY(arena, Region, most_regions(graph_extent(graph))),
                         .members = ARENA_ARRAY(arena, Vertex, graph->vertices),
                         .labels = ARENA_ARRAY(arena, Vertex, graph->vertices),
                         .numbers = ARENA_ARRAY(arena, Vertex, graph->vertices)};
    return arena->status;
}

static Work extent_of(const Region *region) {
    return region->vertices + region->arcs;
}

static void start_over(Regions *regions) {
    memset(regions->labels, 0xFF, regions->graph->vertices * sizeof *regions->labels);
    regions->list[0] = (Region){0};
    regions->count = 1;
}

/* Adds v to the last region if it is to be had. `members` serves as the queue of the search. */
static void claim(Regions *regions, Vertex v, Work extent) {
    if (regions->labels[v] != NO_VERTEX || graph_degree(regions->graph, v) >= extent) return;
    Region *region = &regions->list[regions->count - 1];
    regions->labels[v] = regions->count - 1;
    regions->members[region->first + region->vertices++] = v;
    region->arcs += graph_degree(regions->graph, v);
}

static void add_ball(Regions *regions, Vertex centre, Work extent) {
    const Region *region = &regions->list[regions->count - 1];
    Vertex visited = region->vertices;
    claim(regions, centre, extent);
    for (; visited < region->vertices; visited++)
        FOR_NEIGHBOURS (u, regions->graph, regions->members[region->first + visited]) {
            if (extent_of(region) >= extent) return;
            claim(regions, u, extent);
        }
}

static void sort_members(Regions *regions) {
    for (Vertex i = 0; i < regions->count; i++) regions->list[i].vertices = 0;
    for (Vertex v = 0; v < regions->graph->vertices; v++) {
        if (regions->labels[v] == NO_VERTEX) continue;
        Region *region = &regions->list[regions->labels[v]];
        regions->members[region->first + region->vertices++] = v;
    }
}

/* A ball that runs out of room, between earlier ones or in a small component, shares a region with the next.
 */
void regions_grow(Regions *regions, Work extent, Random *random, Effort *effort) {
    const Vertex vertices = regions->graph->vertices;
    extent = MAX(extent, MIN_REGION_EXTENT);
    start_over(regions);
    for (Vertex i = 0, v = random_below(random, vertices); i < vertices;
         i++, v = v + 1 < vertices ? v + 1 : 0) {
        if (regions->labels[v] != NO_VERTEX || regions->is_settled[v]) continue;
        const Region last = regions->list[regions->count - 1];
        if (extent_of(&last) >= extent)
            regions->list[regions->count++] = (Region){.first = last.first + last.vertices};
        add_ball(regions, v, extent);
    }
    sort_members(regions);
    effort->work += vertices;
    for (Vertex i = 0; i < regions->count; i++) effort->work += extent_of(&regions->list[i]);
}

void regions_take_all(Regions *regions, Effort *effort) {
    start_over(regions);
    for (Vertex v = 0; v < regions->graph->vertices; v++)
        if (!regions->is_settled[v]) claim(regions, v, UNLIMITED_WORK);
    effort->work += regions->graph->vertices;
}

void regions_take_core(Regions *regions, Vertex tightness, Effort *effort) {
    const Graph *graph = regions->graph;
    Vertex *const blockers = regions->numbers;
    memset(blockers, 0, graph->vertices * sizeof *blockers);
    for (Vertex v = 0; v < graph->vertices; v++) {
        if (!regions->set[v]) continue;
        FOR_NEIGHBOURS (u, graph, v) blockers[u]++;
        effort->work += graph_degree(graph, v);
    }
    start_over(regions);
    for (Vertex v = 0; v < graph->vertices; v++)
        if (blockers[v] <= tightness && !regions->is_settled[v]) claim(regions, v, UNLIMITED_WORK);
    effort->work += (Work)2 * graph->vertices;
}

double regions_locality(Regions *regions, Work extent, Random *random, Effort *effort) {
    enum { SAMPLES = 4 };
    const Graph *graph = regions->graph;
    start_over(regions);
    const Region *ball = regions->list;
    for (unsigned i = 1; i <= SAMPLES && graph->vertices; i++)
        add_ball(regions, random_below(random, graph->vertices), ball->arcs + ball->vertices + extent);
    ArcCount inside = 0;
    for (Vertex i = 0; i < ball->vertices; i++)
        FOR_NEIGHBOURS (u, graph, regions->members[i]) inside += regions->labels[u] == 0;
    effort->work += 2 * extent_of(ball);
    return ball->arcs ? (double)inside / (double)ball->arcs : 1;
}

/* An outsider cannot enter next to a member that stays. Of two adjacent outsiders in different regions, only
 * the one in the earlier region may. */
static bool could_clash(const Regions *regions, Vertex v, Vertex *inside) {
    const Vertex own = regions->labels[v];
    bool clashes = false;
    FOR_NEIGHBOURS (u, regions->graph, v) {
        const Vertex label = regions->labels[u];
        *inside += label == own;
        clashes |= (label < own) | ((label > own) & regions->set[u]);
    }
    return clashes && !regions->set[v];
}

Status region_extract(Context *context, Regions *regions, Vertex index, Effort *effort, Graph *subgraph) {
    const Graph *graph = regions->graph;
    Region *region = &regions->list[index];
    Vertex *const members = regions->members + region->first;
    effort->work += 2 * extent_of(region);
    Vertex kept = 0;
    region->arcs = 0;
    for (Vertex i = 0; i < region->vertices; i++) {
        const Vertex v = members[i];
        Vertex inside = 0;
        regions->numbers[v] = could_clash(regions, v, &inside) ? NO_VERTEX : kept;
        if (regions->numbers[v] == NO_VERTEX) continue;
        members[kept++] = v;
        region->arcs += inside;
    }
    region->vertices = kept;

    TRY(graph_allocate(context, kept, region->arcs, graph->weights, subgraph));
    ArcCount arcs = 0;
    for (Vertex i = 0; i < kept; i++) {
        FOR_NEIGHBOURS (u, graph, members[i])
            if (regions->labels[u] == index && regions->numbers[u] != NO_VERTEX)
                subgraph->neighbours[arcs++] = regions->numbers[u];
        assert(arcs <= region->arcs);
        subgraph->offsets[i + 1] = arcs;
        if (graph->weights) subgraph->weights[i] = graph->weights[members[i]];
    }
    return STATUS_OK;
}
