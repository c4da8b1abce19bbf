/* A greedy cover by cliques. Without weights it is sharpened as in MaxSAT solvers: each of several disjoint
 * groups of cliques that cannot all give a vertex lowers the bound by one. */
#include "reduce/pruning.h"

enum { LARGEST_PROBED = 3 };

typedef struct Clique {
    Vertex start, size;
    Vertex open;   /* the members that a probe has not ruled out */
    bool is_spent; /* in a conflict, or blamed for the one being found */
    Vertex traced; /* the last vertex whose probe's failure was traced through it, plus one */
} Clique;

size_t pruner_bytes(Vertex vertices) {
    return vertices * (sizeof(Clique) + 6 * sizeof(Vertex) + sizeof(Weight));
}

Pruner pruner_open(Arena *arena, BitGraph *graph) {
    Pruner pruner = {.graph = graph};
    if (graph->is_weighted) {
        pruner.uncovered = ARENA_ARRAY(arena, Weight, graph->vertices);
        return pruner;
    }
    pruner.cliques = ARENA_ARRAY(arena, Clique, graph->vertices);
    Vertex **arrays[] = {&pruner.members, &pruner.clique_of, &pruner.barred_by,
                         &pruner.queue,   &pruner.touched,   &pruner.blamed};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) *arrays[i] = ARENA_ARRAY(arena, Vertex, graph->vertices);
    return pruner;
}

static bool shares_exceed(Pruner *pruner, const Bits *live, Weight limit) {
    BitGraph *graph = pruner->graph;
    Bits rest[MAX_ROW_WORDS], candidates[MAX_ROW_WORDS];
    row_copy(graph, rest, live);
    FOR_BITS (v, live, 0, graph->vertices) pruner->uncovered[v] = graph->weights[v];
    DRAIN_ROW (v, graph, rest) {
        const Weight share = pruner->uncovered[v];
        limit -= share;
        if (limit < 0) return true;
        row_and(graph, candidates, rest, row_of(graph, v));
        DRAIN_ROW (u, graph, candidates) {
            row_and(graph, candidates, candidates, row_of(graph, u));
            pruner->uncovered[u] -= share;
            if (pruner->uncovered[u] <= 0) bits_remove(rest, u);
        }
    }
    return false;
}

static void partition(Pruner *pruner, const Bits *live) {
    BitGraph *graph = pruner->graph;
    Bits rest[MAX_ROW_WORDS], candidates[MAX_ROW_WORDS];
    row_copy(graph, rest, live);
    pruner->clique_count = 0;
    for (Vertex placed = 0; row_and(graph, candidates, rest, rest); pruner->clique_count++) {
        const Vertex start = placed;
        DRAIN_ROW (v, graph, candidates) {
            row_and(graph, candidates, candidates, row_of(graph, v));
            bits_remove(rest, v);
            pruner->members[placed++] = v;
            pruner->clique_of[v] = pruner->clique_count;
        }
        pruner->cliques[pruner->clique_count] =
            (Clique){.start = start, .size = placed - start, .open = placed - start};
    }
}

static void set_spent(Pruner *pruner, Vertex index, bool is_spent) {
    Clique *clique = &pruner->cliques[index];
    clique->is_spent = is_spent;
    for (Vertex i = 0; i < clique->size; i++)
        bits_put(pruner->usable, pruner->members[clique->start + i], !is_spent);
}

/* Puts v in the set and then the last open member of any clique. Returns a clique left with none, or
 * NO_VERTEX. `open` loses the vertices that are ruled out. */
static Vertex propagate(Pruner *pruner, Vertex v, Bits *open, Vertex *touched) {
    BitGraph *graph = pruner->graph;
    for (Vertex next = 0, queued = 0;;) {
        Bits barred[MAX_ROW_WORDS];
        row_and(graph, barred, open, row_of(graph, v));
        bits_remove(barred, v);
        row_without(graph, open, open, barred);
        DRAIN_ROW (u, graph, barred) {
            const Vertex index = pruner->clique_of[u];
            Clique *clique = &pruner->cliques[index];
            pruner->barred_by[u] = pruner->clique_of[v];
            pruner->touched[(*touched)++] = index;
            graph->work += 2;
            if (--clique->open == 0) return index;
            if (clique->open == 1) pruner->queue[queued++] = index;
        }
        if (next == queued) return NO_VERTEX;
        const Vertex *member = pruner->members + pruner->cliques[pruner->queue[next++]].start;
        while (!bits_has(open, *member)) member++;
        v = *member;
    }
}

/* Adds to the blamed cliques those that left `emptied` without a member when v was probed. */
static void blame(Pruner *pruner, Vertex v, Vertex emptied, const Bits *open) {
    Vertex pending = 0;
    pruner->cliques[pruner->clique_of[v]].traced = pruner->cliques[emptied].traced = v + 1;
    for (pruner->queue[pending++] = emptied; pending;) {
        const Vertex index = pruner->queue[--pending];
        Clique *clique = &pruner->cliques[index];
        if (!clique->is_spent) pruner->blamed[pruner->blamed_count++] = index;
        clique->is_spent = true;
        for (Vertex i = 0; i < clique->size; i++) {
            const Vertex u = pruner->members[clique->start + i];
            if (bits_has(open, u) || pruner->cliques[pruner->barred_by[u]].traced == v + 1) continue;
            pruner->cliques[pruner->barred_by[u]].traced = v + 1;
            pruner->queue[pending++] = pruner->barred_by[u];
        }
        pruner->graph->work += clique->size;
    }
}

static bool probe_fails(Pruner *pruner, Vertex v) {
    Bits open[MAX_ROW_WORDS];
    Vertex touched = 0;
    row_copy(pruner->graph, open, pruner->usable);
    const Vertex emptied = propagate(pruner, v, open, &touched);
    if (emptied != NO_VERTEX) blame(pruner, v, emptied, open);
    while (touched) pruner->cliques[pruner->touched[--touched]].open++;
    return emptied != NO_VERTEX;
}

/* If every member of the clique fails, spends it and the cliques to blame. */
static bool find_conflict(Pruner *pruner, Vertex index) {
    const Clique *clique = &pruner->cliques[index];
    set_spent(pruner, index, true);
    pruner->blamed_count = 0;
    Vertex left = clique->size;
    while (left && probe_fails(pruner, pruner->members[clique->start + left - 1])) left--;
    set_spent(pruner, index, !left);
    for (Vertex i = 0; i < pruner->blamed_count; i++) set_spent(pruner, pruner->blamed[i], !left);
    return !left;
}

bool may_exceed(Pruner *pruner, const Bits *live, Weight limit) {
    if (limit < 0) return true;
    if (pruner->graph->is_weighted) return shares_exceed(pruner, live, limit);
    partition(pruner, live);
    Weight excess = pruner->clique_count - limit;
    if (excess > pruner->clique_count / 3 + 1) return true; /* too many conflicts to hope for */
    row_copy(pruner->graph, pruner->usable, live);
    for (Vertex size = 1; size <= LARGEST_PROBED; size++)
        for (Vertex i = pruner->clique_count; i-- && excess > 0;)
            if (pruner->cliques[i].size == size && !pruner->cliques[i].is_spent)
                excess -= find_conflict(pruner, i);
    return excess > 0;
}
