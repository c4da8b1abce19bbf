#include "papers/crossover.h"

#include "search/greedy.h"

size_t combiner_bytes(Vertex vertices) {
    return 2 * sizeof(Vertex) * vertices + 16 * KIB;
}

size_t crossover_bytes(Vertex vertices, ArcCount arcs) {
    return MAX(merge_bytes(vertices, arcs, false),
               graph_bytes(vertices, arcs, false) + vertices * sizeof(bool) + greedy_bytes(vertices));
}

Combiner combiner_open(Arena *arena, Task *task) {
    Vertex *listed = ARENA_ARRAY(arena, Vertex, task->graph->vertices);
    return (Combiner){task, listed, ARENA_ARRAY(arena, Vertex, task->graph->vertices)};
}

void choose_donors(Combiner *combiner, const Block *labels, const Bits *const *parents, size_t count,
                   const Bits **donors) {
    const Vertex vertices = combiner->task->graph->vertices;
    Vertex best[MOST_BLOCKS] = {0};
    for (size_t i = 0; i < count; i++) {
        Vertex scores[IN_SEPARATOR + 1] = {0};
        for (size_t word = 0; word < bits_words(vertices); word++)
            for (Bits bits = parents[i][word]; bits; bits &= bits - 1)
                scores[labels[word * WORD_BITS + (size_t)__builtin_ctzll(bits)]]++;
        for (size_t block = 0; block < MOST_BLOCKS; block++) {
            if (i > 0 && scores[block] <= best[block]) continue;
            best[block] = scores[block];
            donors[block] = parents[i];
        }
    }
    effort_spend(combiner->task->effort, count * vertices / 4);
}

static void inherit(const Combiner *combiner, const Block *labels, const Bits *const *donors, bool *child) {
    const Graph *graph = combiner->task->graph;
    for (Vertex v = 0; v < graph->vertices; v++)
        child[v] = labels[v] != IN_SEPARATOR && bits_has(donors[labels[v]], v);
    effort_spend(combiner->task->effort, 2 * (Work)graph->vertices + graph_arcs(graph) / 4);
}

/* Lists the child's vertices that have a neighbour in it or, if not `members`, the others that have none. */
static Vertex list_misfits(const Combiner *combiner, const bool *child, bool members) {
    const Graph *graph = combiner->task->graph;
    Vertex count = 0;
    for (Vertex v = 0; v < graph->vertices; v++) {
        if (child[v] != members) continue;
        bool is_blocked = false;
        FOR_NEIGHBOURS (u, graph, v) is_blocked |= child[u];
        if (is_blocked == members) combiner->listed[count++] = v;
    }
    return count;
}

/* Decides the listed vertices afresh, by a greedy construction on their subgraph. */
static Status settle(Combiner *combiner, Vertex count, Greedy kind, bool *child) {
    Task *task = combiner->task;
    Graph part;
    TRY(graph_induce(task->context, task->graph, combiner->listed, count, combiner->local, &part));
    bool *chosen = ARENA_ARRAY(&part.arena, bool, count);
    const Status status = chosen
                              ? greedy_extend(task->context, &part, kind, &task->random, task->effort, chosen)
                              : part.arena.status;
    for (Vertex i = 0; chosen && i < count; i++) child[combiner->listed[i]] = chosen[i];
    graph_release(&part);
    return status;
}

Status cross_at_separator(Combiner *combiner, const Block *labels, const Bits *const *donors, bool *child) {
    inherit(combiner, labels, donors, child);
    return settle(combiner, list_misfits(combiner, child, false), GREEDY_LEAST_DEGREE, child);
}

/* Giving every conflict to one block or to the other makes two independent sets, and merging them is optimal.
 */
Status cross_at_bisection(Combiner *combiner, const Block *labels, const Bits *const *donors, bool *child) {
    Task *task = combiner->task;
    inherit(combiner, labels, donors, child);
    const Vertex count = list_misfits(combiner, child, true);
    for (Vertex i = 0; i < count; i++) child[combiner->listed[i]] = labels[combiner->listed[i]] == 0;
    Matcher matcher = matcher_open(task->context);
    Weight gain;
    const Status status = merge_difference(&matcher, task->graph, child, combiner->listed, count, TIES_KEEP,
                                           task->effort, &gain);
    matcher_close(&matcher);
    return status;
}

Status cross_at_cut(Combiner *combiner, const Block *labels, const Bits *const *donors, bool *child) {
    inherit(combiner, labels, donors, child);
    return settle(combiner, list_misfits(combiner, child, true), GREEDY_COVER, child);
}

Status cross_by_merging(Combiner *combiner, bool *child, const bool *other, Weight *gain) {
    Task *task = combiner->task;
    Matcher matcher = matcher_open(task->context);
    const Status status = merge_sets(&matcher, task->graph, child, other, TIES_ADOPT, task->effort, gain);
    matcher_close(&matcher);
    return status;
}
