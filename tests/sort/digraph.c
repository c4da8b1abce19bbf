#include "sort/digraph.h"

#include <stdlib.h>

Digraph digraph_open(Context *context, Vertex vertices) {
    return (Digraph){.arena = arena_open(context), .vertices = vertices};
}

void digraph_add(Digraph *digraph, Vertex from, Vertex to) {
    if (digraph->count == digraph->capacity) {
        digraph->capacity = 2 * digraph->capacity + 64;
        digraph->arcs = arena_resize(&digraph->arena, digraph->arcs, digraph->capacity, sizeof(Arc));
        REQUIRE(digraph->arcs != NULL);
    }
    digraph->arcs[digraph->count++] = (Arc){from, to};
}

static int compare_arcs(const void *left, const void *right) {
    const Arc *a = left, *b = right;
    return (arc_key(a->from, a->to) > arc_key(b->from, b->to)) -
           (arc_key(a->from, a->to) < arc_key(b->from, b->to));
}

void digraph_sort(Digraph *digraph) {
    if (digraph->count == 0) return;
    Arc *arcs = digraph->arcs;
    qsort(arcs, digraph->count, sizeof *arcs, compare_arcs);
    size_t kept = 1;
    for (size_t i = 1; i < digraph->count; i++)
        if (compare_arcs(&arcs[i], &arcs[kept - 1]) != 0) arcs[kept++] = arcs[i];
    digraph->count = kept;
}

Digraph web_digraph(Context *context, Random *random, Vertex vertices) {
    Digraph digraph = digraph_open(context, vertices);
    size_t previous = 0;
    for (Vertex v = 0; v < vertices; v++) {
        const size_t start = digraph.count;
        if (random_below(random, 20) == 0) continue;
        for (size_t i = previous; i < start; i++)
            if (random_below(random, 5) != 0) digraph_add(&digraph, v, digraph.arcs[i].to);
        const Vertex near = v - random_below(random, MIN(v, 10) + 1);
        for (Vertex i = random_below(random, 4) ? 0 : random_below(random, 12); i > 0; i--)
            digraph_add(&digraph, v, MIN(near + i - 1, vertices - 1));
        for (Vertex i = random_below(random, 3); i > 0; i--)
            digraph_add(&digraph, v, random_below(random, vertices));
        previous = start;
    }
    digraph_sort(&digraph);
    return digraph;
}

Digraph transposed_digraph(const Digraph *digraph) {
    Digraph transpose = digraph_open(digraph->arena.context, digraph->vertices);
    for (size_t i = 0; i < digraph->count; i++)
        digraph_add(&transpose, digraph->arcs[i].to, digraph->arcs[i].from);
    digraph_sort(&transpose);
    return transpose;
}

size_t digraph_list(const Digraph *digraph, size_t first, Vertex from, Vertex *targets) {
    size_t size = 0;
    for (; first + size < digraph->count && digraph->arcs[first + size].from == from; size++)
        targets[size] = digraph->arcs[first + size].to;
    return size;
}

void require_undirected(Context *context, const Store *store, const Digraph *digraph) {
    Arena arena = arena_open(context);
    Edge *edges = ARENA_ARRAY(&arena, Edge, digraph->count);
    bool *has_loop = ARENA_ARRAY(&arena, bool, digraph->vertices);
    REQUIRE_OK(arena.status);
    uint64_t loops = 0;
    for (size_t i = 0; i < digraph->count; i++) {
        const Arc arc = digraph->arcs[i];
        edges[i] = (Edge){arc.from, arc.to};
        if (arc.from != arc.to || has_loop[arc.from]) continue;
        has_loop[arc.from] = true;
        loops++;
    }
    Graph graph = graph_of_edges(context, digraph->vertices, edges, digraph->count);
    require_same_lists(context, store, &graph);
    REQUIRE_EQUAL(store->header.self_loops, loops);
    graph_release(&graph);
    arena_close(&arena);
}

void require_written(Context *context, StoreWriter *writer, const Digraph *digraph) {
    Store store;
    REQUIRE_OK(writer_finish(writer, STATUS_OK, "written", &store));
    require_undirected(context, &store, digraph);
    store_close(&store);
}
