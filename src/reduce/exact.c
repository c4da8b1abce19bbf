/* Branch and reduce on a bit matrix. Each node applies domination, folding and packing, is pruned by a cover,
 * and then branches on a vertex of most neighbours: first without it, then with it. */
#include "reduce/exact.h"

#include "reduce/pruning.h"

#include <string.h>

_Static_assert(EXACT_MAX_VERTICES <= MAX_ROW_WORDS * WORD_BITS, "a row must hold every vertex");

/* `centre` is in the set unless `heir` is, and `outlet` is in it if `heir` is. */
typedef struct {
    Vertex centre, heir, outlet;
} Fold;

/* A node's rows. The vertices in none of them are out of the set. */
enum { LIVE, TAKEN, FOLDED, NODE_ROWS };

typedef struct {
    Weight weight; /* of what is taken and folded */
    Vertex folds;
    Vertex branch;
    bool has_branch; /* whether the child being searched is the one with that vertex */
} Node;

typedef struct {
    Task *task;
    BitGraph graph;
    Pruner pruner;
    Vertex *original; /* of each row */
    Node *nodes;      /* from the root to the current one */
    Bits *node_rows;
    Vertex depth;
    Fold *folds;
    Bits *inherited; /* for each fold, the neighbours that its heir gained */
    Bits changed[MAX_ROW_WORDS];
} Exact;

size_t exact_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)arcs, (void)weighted, (void)threads;
    vertices = MIN(vertices, EXACT_MAX_VERTICES) + 1;
    const size_t rows = (2 + NODE_ROWS) * bits_bytes(vertices);
    return vertices * (rows + sizeof(Node) + sizeof(Fold) + sizeof(Weight) + 3 * sizeof(Vertex)) +
           pruner_bytes(vertices) + 16 * KIB;
}

static Bits *node_row(const Exact *exact, Vertex depth, unsigned which) {
    return exact->node_rows + ((size_t)depth * NODE_ROWS + which) * exact->graph.words;
}

static Bits *current(const Exact *exact, unsigned which) {
    return node_row(exact, exact->depth, which);
}

/* False if v has none. */
static bool live_neighbours(Exact *exact, Vertex v, Bits *neighbours) {
    row_and(&exact->graph, neighbours, row_of(&exact->graph, v), current(exact, LIVE));
    bits_remove(neighbours, v);
    return row_first(&exact->graph, neighbours) != NO_VERTEX;
}

static void exclude(Exact *exact, Vertex v) {
    bits_remove(current(exact, LIVE), v);
    row_add_all(&exact->graph, exact->changed, row_of(&exact->graph, v));
}

static void include(Exact *exact, Vertex v) {
    Bits neighbours[MAX_ROW_WORDS];
    live_neighbours(exact, v, neighbours);
    DRAIN_ROW (u, &exact->graph, neighbours) exclude(exact, u);
    bits_remove(current(exact, LIVE), v);
    bits_add(current(exact, TAKEN), v);
    exact->nodes[exact->depth].weight += exact->graph.weights[v];
}

/* Makes fold number `index` in the matrix, or with a `sign` of -1 undoes it. */
static void toggle_fold(Exact *exact, Vertex index, Weight sign) {
    BitGraph *graph = &exact->graph;
    const Fold fold = exact->folds[index];
    graph->weights[fold.heir] += sign * (graph->weights[fold.outlet] - graph->weights[fold.centre]);
    FOR_BITS (u, exact->inherited + (size_t)index * graph->words, 0, graph->vertices) {
        bits_put(row_of(graph, u), fold.heir, sign > 0);
        bits_put(row_of(graph, fold.heir), u, sign > 0);
        graph->work += 2;
    }
}

static void try_fold(Exact *exact, Fold fold) {
    BitGraph *graph = &exact->graph;
    const Weight weight = graph->weights[fold.centre];
    if (weight < MAX(graph->weights[fold.heir], graph->weights[fold.outlet])) return;
    Node *node = &exact->nodes[exact->depth];
    exclude(exact, fold.centre);
    exclude(exact, fold.outlet);
    bits_add(current(exact, FOLDED), fold.centre);
    bits_add(current(exact, FOLDED), fold.outlet);
    Bits *inherited = exact->inherited + (size_t)node->folds * graph->words;
    live_neighbours(exact, fold.outlet, inherited);
    row_without(graph, inherited, inherited, row_of(graph, fold.heir));
    exact->folds[node->folds] = fold;
    toggle_fold(exact, node->folds++, 1);
    node->weight += weight;
}

/* Narrows `vertices` to those adjacent to all the others. */
static void keep_universal(BitGraph *graph, Bits *vertices) {
    Bits rest[MAX_ROW_WORDS];
    row_copy(graph, rest, vertices);
    DRAIN_ROW (v, graph, rest)
        if (!row_and(graph, vertices, vertices, row_of(graph, v))) return;
}

static bool outweighs(BitGraph *graph, Vertex v, const Bits *neighbours) {
    Weight margin = graph->weights[v];
    FOR_BITS (u, neighbours, 0, graph->vertices) {
        margin -= graph->weights[u];
        if (margin < 0) return false;
    }
    return true;
}

static void reduce_vertex(Exact *exact, Vertex v) {
    BitGraph *graph = &exact->graph;
    Bits neighbours[MAX_ROW_WORDS], dominated[MAX_ROW_WORDS];
    if (!live_neighbours(exact, v, neighbours) || (graph->is_weighted && outweighs(graph, v, neighbours))) {
        include(exact, v);
        return;
    }
    row_copy(graph, dominated, neighbours);
    keep_universal(graph, dominated);
    if (row_first(graph, dominated) != NO_VERTEX) {
        DRAIN_ROW (u, graph, dominated)
            if (graph->weights[u] <= graph->weights[v]) exclude(exact, u);
        return;
    }
    const Vertex heir = row_pop(graph, neighbours), outlet = row_pop(graph, neighbours);
    if (row_first(graph, neighbours) == NO_VERTEX) try_fold(exact, (Fold){v, heir, outlet});
}

typedef enum { PACKING_HOLDS, PACKING_FORCED, PACKING_BROKEN } Packing;

/* Where a vertex was left out, two of its neighbours must be in: else the branch with it does as well. */
static Packing check_packing(Exact *exact) {
    BitGraph *graph = &exact->graph;
    for (Vertex depth = exact->depth; depth-- && !graph->is_weighted;) {
        if (exact->nodes[depth].has_branch) continue;
        Bits members[MAX_ROW_WORDS], possible[MAX_ROW_WORDS];
        row_and(graph, members, row_of(graph, exact->nodes[depth].branch), node_row(exact, depth, LIVE));
        row_copy(graph, possible, current(exact, LIVE));
        row_add_all(graph, possible, current(exact, TAKEN));
        row_add_all(graph, possible, current(exact, FOLDED));
        const Vertex count = row_count_common(graph, members, possible);
        if (count < 2) return PACKING_BROKEN;
        if (count > 2 || !row_and(graph, members, members, current(exact, LIVE))) continue;
        include(exact, row_first(graph, members));
        return PACKING_FORCED;
    }
    return PACKING_HOLDS;
}

/* False if the node need not be searched. */
static bool reduce_node(Exact *exact) {
    Packing packing = PACKING_FORCED;
    while (packing == PACKING_FORCED) {
        DRAIN_ROW (v, &exact->graph, exact->changed)
            if (bits_has(current(exact, LIVE), v)) reduce_vertex(exact, v);
        packing = check_packing(exact);
    }
    return packing == PACKING_HOLDS;
}

static void record_set(Exact *exact) {
    const Node *node = &exact->nodes[exact->depth];
    Bits set[MAX_ROW_WORDS] = {0};
    row_copy(&exact->graph, set, current(exact, TAKEN));
    for (Vertex i = node->folds; i--;) {
        const Fold fold = exact->folds[i];
        bits_add(set, bits_has(set, fold.heir) ? fold.outlet : fold.centre);
    }
    for (Vertex v = 0; v < exact->graph.vertices; v++)
        exact->task->set[exact->original[v]] = bits_has(set, v);
    exact->task->weight = node->weight;
    exact->graph.work += exact->graph.vertices;
}

/* NO_VERTEX if none is live. */
static Vertex choose_branch(Exact *exact) {
    const Bits *live = current(exact, LIVE);
    Vertex best = NO_VERTEX, most = 0;
    FOR_BITS (v, live, 0, exact->graph.vertices) {
        const Vertex degree = row_count_common(&exact->graph, row_of(&exact->graph, v), live);
        if (degree >= most) best = v, most = degree;
    }
    return best;
}

static bool is_clique(BitGraph *graph, Bits *vertices) {
    Bits missing[MAX_ROW_WORDS];
    DRAIN_ROW (v, graph, vertices)
        if (row_without(graph, missing, vertices, row_of(graph, v))) return false;
    return true;
}

/* A mirror of v leaves only a clique of v's neighbours free, which breaks the packing rule at once. */
static void exclude_mirrors(Exact *exact, Vertex v) {
    BitGraph *graph = &exact->graph;
    Bits neighbours[MAX_ROW_WORDS], candidates[MAX_ROW_WORDS] = {0}, spared[MAX_ROW_WORDS];
    live_neighbours(exact, v, neighbours);
    FOR_BITS (u, neighbours, 0, graph->vertices) row_add_all(graph, candidates, row_of(graph, u));
    row_and(graph, candidates, candidates, current(exact, LIVE));
    row_without(graph, candidates, candidates, neighbours);
    DRAIN_ROW (u, graph, candidates) {
        row_without(graph, spared, neighbours, row_of(graph, u));
        if (is_clique(graph, spared)) exclude(exact, u);
    }
}

static void descend(Exact *exact, bool with_branch) {
    Node *parent = &exact->nodes[exact->depth];
    parent->has_branch = with_branch;
    parent[1] = *parent;
    memcpy(node_row(exact, exact->depth + 1, LIVE), current(exact, LIVE),
           NODE_ROWS * sizeof(Bits) * exact->graph.words);
    exact->depth++;
    if (with_branch) {
        include(exact, parent->branch);
    } else {
        exclude(exact, parent->branch);
        if (!exact->graph.is_weighted) exclude_mirrors(exact, parent->branch);
    }
}

/* Moves to the next branch that is still to be searched. False if there is none. */
static bool backtrack(Exact *exact) {
    while (exact->depth) {
        const Node *parent = &exact->nodes[--exact->depth];
        for (Vertex i = parent[1].folds; i-- > parent->folds;) toggle_fold(exact, i, -1);
        if (parent->has_branch) continue;
        descend(exact, true);
        return true;
    }
    return false;
}

/* True if it has chosen a vertex to branch on. */
static bool expand(Exact *exact) {
    Node *node = &exact->nodes[exact->depth];
    if (!reduce_node(exact) ||
        !may_exceed(&exact->pruner, current(exact, LIVE), exact->task->weight - node->weight))
        return false;
    node->branch = choose_branch(exact);
    if (node->branch == NO_VERTEX) record_set(exact);
    return node->branch != NO_VERTEX;
}

static Status search(Exact *exact) {
    const Work REPORT_INTERVAL = 1 << 25;
    Task *task = exact->task;
    for (Work next_report = task->effort->work + REPORT_INTERVAL;
         !task_is_done(task) && effort_spend(task->effort, exact->graph.work);) {
        exact->graph.work = 0;
        if (expand(exact))
            descend(exact, false);
        else if (!backtrack(exact))
            task->bound = task->weight;
        if (task->effort->work < next_report) continue;
        next_report += REPORT_INTERVAL;
        TRY(task_report(task));
    }
    return STATUS_OK;
}

/* Puts last a vertex of most neighbours among the rest, and so on: covers then start where choice is scarce.
 */
static void order_vertices(Exact *exact, Vertex *degrees) {
    const Graph *graph = exact->task->graph;
    Vertex *order = exact->original;
    for (Vertex v = 0; v < graph->vertices; v++) {
        order[v] = v;
        degrees[v] = graph_degree(graph, v);
    }
    for (Vertex count = graph->vertices; count; count--) {
        Vertex best = 0;
        for (Vertex i = 1; i < count; i++) best = degrees[order[i]] > degrees[order[best]] ? i : best;
        const Vertex v = order[best];
        order[best] = order[count - 1];
        order[count - 1] = v;
        FOR_NEIGHBOURS (u, graph, v) degrees[u]--;
        exact->graph.work += count / 2 + graph_degree(graph, v);
    }
}

static Status load(Exact *exact, Arena *arena) {
    const Graph *input = exact->task->graph;
    BitGraph *graph = &exact->graph;
    const size_t vertices = input->vertices, words = bits_words(vertices);
    *graph = (BitGraph){.vertices = input->vertices, .words = (unsigned)words, .is_weighted = input->weights};
    graph->rows = ARENA_ARRAY(arena, Bits, vertices * words);
    graph->weights = ARENA_ARRAY(arena, Weight, vertices);
    exact->original = ARENA_ARRAY(arena, Vertex, vertices);
    exact->nodes = ARENA_ARRAY(arena, Node, vertices + 1);
    exact->node_rows = ARENA_ARRAY(arena, Bits, (vertices + 1) * NODE_ROWS * words);
    exact->folds = ARENA_ARRAY(arena, Fold, vertices / 2);
    exact->inherited = ARENA_ARRAY(arena, Bits, vertices / 2 * words);
    exact->pruner = pruner_open(arena, graph);
    Vertex *numbers = ARENA_ARRAY(arena, Vertex, vertices);
    TRY(arena->status);
    order_vertices(exact, numbers);
    for (Vertex v = 0; v < vertices; v++) numbers[exact->original[v]] = v;
    for (Vertex v = 0; v < vertices; v++) {
        graph->weights[v] = graph_weight(input, exact->original[v]);
        bits_add(row_of(graph, v), v);
        FOR_NEIGHBOURS (u, input, exact->original[v]) bits_add(row_of(graph, v), numbers[u]);
        bits_add(current(exact, LIVE), v);
        bits_add(exact->changed, v);
    }
    return STATUS_OK;
}

Status solve_exactly(Task *task) {
    Status status = STATUS_OK;
    if (task->graph->vertices <= EXACT_MAX_VERTICES && !task_is_done(task) && effort_spend(task->effort, 1)) {
        Arena arena = arena_open(task->context);
        Exact exact = {.task = task};
        status = load(&exact, &arena);
        if (status == STATUS_OK) status = search(&exact);
        arena_close(&arena);
    }
    task->weight += graph_complete_set(task->graph, task->set);
    return status == STATUS_OK ? task_report(task) : status;
}
