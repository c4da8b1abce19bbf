#include "clique/degeneracy.h"

#include "search/degree_queue.h"

size_t degeneracy_order_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    const size_t orders = 2 * sizeof(Vertex) * vertices + 16 * KIB;
    return orders + MAX(degree_queue_bytes(vertices), graph_bytes(vertices, arcs / 2, weighted));
}

/* Takes a vertex of least degree away again and again, and gives it the last free rank. */
static Status peel(Context *context, const Graph *graph, Random *random, Effort *effort, Vertex *by_rank,
                   Vertex *ranks) {
    Arena arena = arena_open(context);
    DegreeQueue queue;
    Status status = degree_queue_open(&arena, graph, random, &queue);
    for (Vertex rank = graph->vertices; status == STATUS_OK && effort_spend(effort, 4) && rank-- > 0;) {
        by_rank[rank] = degree_queue_take_least(&queue);
        ranks[by_rank[rank]] = rank;
        degree_queue_detach(&queue, graph, by_rank[rank]);
        effort->work += 2 * (Work)graph_degree(graph, by_rank[rank]);
    }
    return arena_finish(&arena, status);
}

/* Each list's end moves up from its start as earlier ranks enter themselves, so the lists ascend. */
static void fill_lists(const Graph *graph, const Vertex *by_rank, const Vertex *ranks,
                       DegeneracyOrder *order) {
    Graph *earlier = &order->earlier;
    ArcCount start = 0;
    for (Vertex rank = 0; rank < graph->vertices; rank++) {
        Vertex length = 0;
        FOR_NEIGHBOURS (u, graph, by_rank[rank]) length += ranks[u] < rank;
        earlier->offsets[rank + 1] = start;
        start += length;
        order->longest = MAX(order->longest, length);
        if (earlier->weights) earlier->weights[rank] = graph->weights[by_rank[rank]];
    }
    for (Vertex rank = 0; rank < graph->vertices; rank++)
        FOR_NEIGHBOURS (u, graph, by_rank[rank])
            if (ranks[u] > rank) earlier->neighbours[earlier->offsets[ranks[u] + 1]++] = rank;
}

static Status build(Arena *arena, const Graph *graph, const Bits *members, Random *random, Effort *effort,
                    DegeneracyOrder *order) {
    Vertex *by_rank = ARENA_ARRAY(arena, Vertex, graph->vertices),
           *ranks = ARENA_ARRAY(arena, Vertex, graph->vertices);
    TRY(arena->status);
    TRY(peel(arena->context, graph, random, effort, by_rank, ranks));
    if (!effort_check(effort)) return STATUS_OK;
    TRY(graph_allocate(arena->context, graph->vertices, graph_arcs(graph) / 2, graph->weights,
                       &order->earlier));
    fill_lists(graph, by_rank, ranks, order);
    arena_free(arena, by_rank);
    order->origins = ARENA_ARRAY(&order->earlier.arena, Vertex, graph->vertices);
    TRY(order->earlier.arena.status);
    for (Vertex v = 0, stored = 0; v < graph->vertices; v++, stored++) {
        if (members) stored = bits_next(members, stored, NO_VERTEX);
        order->origins[ranks[v]] = stored;
    }
    return STATUS_OK;
}

Status degeneracy_order_build(Context *context, const Graph *graph, const Bits *members, Random *random,
                              Effort *effort, DegeneracyOrder *order) {
    *order = (DegeneracyOrder){0};
    Arena arena = arena_open(context);
    return arena_finish(&arena, build(&arena, graph, members, random, effort, order));
}

Status colouring_bound(Context *context, const DegeneracyOrder *order, Effort *effort, Weight *bound) {
    const Graph *earlier = &order->earlier;
    Arena arena = arena_open(context);
    Vertex *colours = ARENA_ARRAY(&arena, Vertex, earlier->vertices);
    Vertex *barred_for = ARENA_ARRAY(&arena, Vertex, (size_t)order->longest + 1); /* a rank, plus 1 */
    Weight *heaviest = ARENA_ARRAY(&arena, Weight, (size_t)order->longest + 1);
    if (arena.status != STATUS_OK) return arena_finish(&arena, arena.status);
    for (Vertex rank = 0; rank < earlier->vertices; rank++) {
        FOR_NEIGHBOURS (u, earlier, rank) barred_for[colours[u]] = rank + 1;
        Vertex colour = 0;
        while (barred_for[colour] == rank + 1) colour++;
        colours[rank] = colour;
        heaviest[colour] = MAX(heaviest[colour], graph_weight(earlier, rank));
    }
    *bound = 0;
    for (Vertex colour = 0; colour <= order->longest; colour++) *bound += heaviest[colour];
    effort_spend(effort, earlier->vertices + graph_arcs(earlier));
    return arena_finish(&arena, STATUS_OK);
}
