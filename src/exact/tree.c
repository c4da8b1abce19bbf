/* Each node is reduced, pruned by a cover, and then either split into components or branched on a vertex:
 * first without it, then with it. */
#include "exact/tree.h"

#include "base/simd.h"
#include "exact/pruning.h"

#include <assert.h>
#include <string.h>

/* Above this degree, to weigh each neighbour when choosing a branch would cost as much as the bound. */
enum { SPARSE_DEGREE = 24 };

/* `centre` is in the set unless `heir` is, and `outlet` is in it if `heir` is. */
typedef struct {
    Vertex centre, heir, outlet;
} Fold;

/* A node's rows. Of a node that has split, BEST is the best set of the component that is being searched. */
enum { LIVE, TAKEN, BEST, NODE_ROWS };

typedef enum { NODE_SPLIT, NODE_ONE_BRANCH_LEFT, NODE_NO_BRANCH_LEFT } NodeState;

typedef struct {
    NodeState state;
    Vertex owner; /* the depth of the nearest node above that has split */
    Vertex folds, branch;
    Weight weight; /* of what is taken and folded below the owner */
    Weight best;   /* if it has split: what a set of the component must beat */
} TreeNode;

/* The whole graph is the one component of node 0. */
struct Tree {
    BitGraph graph;
    Pruner *pruner;
    TreeNode *nodes;
    Bits *node_rows;
    Vertex depth;
    bool has_best_set;
    Fold *folds;
    Bits *inherited; /* for each fold, the neighbours that its heir gained */
    Vertex *degrees;
    Bits *changed, *scratch[3];
};

/* Each level has fewer live vertices than the one above. */
static size_t most_nodes(Vertex vertices) {
    return (size_t)vertices + 3;
}

size_t tree_bytes(Vertex vertices) {
    const size_t rows = (2 + NODE_ROWS) * bits_bytes(vertices);
    return most_nodes(vertices) * (rows + sizeof(TreeNode) + sizeof(Fold) + sizeof(Weight) + sizeof(Vertex)) +
           pruner_bytes(vertices) + 32 * KIB;
}

static void copy_graph(BitGraph *to, const BitGraph *from) {
    memcpy(to->rows, from->rows, from->vertices * from->words * sizeof(Bits));
    memcpy(to->weights, from->weights, from->vertices * sizeof(Weight));
}

Tree *tree_open(Arena *arena, const BitGraph *graph) {
    const size_t vertices = graph->vertices, words = graph->words, nodes = most_nodes(graph->vertices);
    Tree *tree = LINE_ARRAY(arena, Tree, 1);
    if (!tree) return NULL;
    tree->graph = *graph;
    tree->graph.rows = LINE_ARRAY(arena, Bits, vertices * words);
    tree->graph.weights = LINE_ARRAY(arena, Weight, vertices);
    tree->pruner = pruner_open(arena, &tree->graph);
    tree->nodes = LINE_ARRAY(arena, TreeNode, nodes);
    tree->node_rows = LINE_ARRAY(arena, Bits, nodes * NODE_ROWS * words);
    tree->folds = LINE_ARRAY(arena, Fold, vertices / 2);
    tree->inherited = LINE_ARRAY(arena, Bits, vertices / 2 * words);
    tree->degrees = LINE_ARRAY(arena, Vertex, vertices);
    tree->changed = LINE_ARRAY(arena, Bits, words);
    for (size_t i = 0; i < COUNT_OF(tree->scratch); i++) tree->scratch[i] = LINE_ARRAY(arena, Bits, words);
    if (arena->status != STATUS_OK) return NULL;
    copy_graph(&tree->graph, graph);
    return tree;
}

static Bits *node_row(const Tree *tree, size_t words, Vertex depth, unsigned which) {
    return tree->node_rows + ((size_t)depth * NODE_ROWS + which) * words;
}

static Bits *live_row(const Tree *tree, size_t words) {
    return node_row(tree, words, tree->depth, LIVE);
}

static void live_neighbours(const Tree *tree, size_t words, Vertex v, Bits *neighbours) {
    row_and(words, neighbours, row_of(&tree->graph, v), live_row(tree, words));
    bits_remove(neighbours, v);
}

static void exclude(Tree *tree, size_t words, Vertex v) {
    bits_remove(live_row(tree, words), v);
    row_add_all(words, tree->changed, row_of(&tree->graph, v));
    tree->graph.work += 1 + words / 4;
}

static void include(Tree *tree, size_t words, Vertex v) {
    FOR_COMMON (u, words, row_of(&tree->graph, v), live_row(tree, words)) exclude(tree, words, u);
    bits_add(node_row(tree, words, tree->depth, TAKEN), v);
    tree->nodes[tree->depth].weight += tree->graph.weights[v];
}

/* Makes fold number `index` in the matrix, or with a `sign` of -1 undoes it. */
static void toggle_fold(Tree *tree, size_t words, Vertex index, Weight sign) {
    BitGraph *graph = &tree->graph;
    const Fold fold = tree->folds[index];
    const Bits *inherited = tree->inherited + index * words;
    graph->weights[fold.heir] += sign * (graph->weights[fold.outlet] - graph->weights[fold.centre]);
    FOR_COMMON (u, words, inherited, inherited) {
        bits_put(row_of(graph, u), fold.heir, sign > 0);
        bits_put(row_of(graph, fold.heir), u, sign > 0);
        graph->work += 2;
    }
}

static void try_fold(Tree *tree, size_t words, Fold fold) {
    const Weight *weights = tree->graph.weights, weight = weights[fold.centre];
    if (weight < MAX(weights[fold.heir], weights[fold.outlet])) return;
    TreeNode *node = &tree->nodes[tree->depth];
    exclude(tree, words, fold.centre);
    exclude(tree, words, fold.outlet);
    Bits *inherited = tree->inherited + node->folds * words;
    live_neighbours(tree, words, fold.outlet, inherited);
    row_without(words, inherited, inherited, row_of(&tree->graph, fold.heir));
    tree->folds[node->folds] = fold;
    toggle_fold(tree, words, node->folds++, 1);
    node->weight += weight;
}

static bool outweighs(const BitGraph *graph, size_t words, Vertex v, const Bits *neighbours) {
    Weight margin = graph->weights[v];
    FOR_COMMON (u, words, neighbours, neighbours)
        if ((margin -= graph->weights[u]) < 0) return false;
    return true;
}

/* Finds those of the vertices that are adjacent to all the others. */
static bool find_universal(BitGraph *graph, size_t words, const Bits *vertices, Bits *universal) {
    row_copy(words, universal, vertices);
    FOR_COMMON (v, words, vertices, vertices) {
        graph->work += 1 + words / 4;
        if (!row_and(words, universal, universal, row_of(graph, v))) return false;
    }
    return true;
}

static void reduce_vertex(Tree *tree, size_t words, Vertex v) {
    BitGraph *graph = &tree->graph;
    Bits *neighbours = tree->scratch[0], *dominated = tree->scratch[1];
    const Vertex degree = row_count_common(words, row_of(graph, v), live_row(tree, words)) - 1;
    graph->work += 2 + words / 2;
    live_neighbours(tree, words, v, neighbours);
    if (!degree || (graph->is_weighted && outweighs(graph, words, v, neighbours))) {
        include(tree, words, v);
    } else if (find_universal(graph, words, neighbours, dominated)) {
        FOR_COMMON (u, words, dominated, dominated)
            if (graph->weights[u] <= graph->weights[v]) exclude(tree, words, u);
    } else if (degree == 2) {
        const Vertex outlet = row_pop(words, neighbours), heir = row_first(words, neighbours);
        try_fold(tree, words, (Fold){v, heir, outlet});
    }
}

static void reduce_node(Tree *tree, size_t words) {
    const Bits *live = live_row(tree, words);
    Bits *pending = tree->scratch[2];
    while (row_and(words, pending, tree->changed, live)) {
        row_clear(words, tree->changed);
        FOR_COMMON (v, words, pending, live)
            if (bits_has(live, v)) reduce_vertex(tree, words, v);
    }
}

/* Gives the owner the set of a node that has no live vertex. */
static void record_set(Tree *tree, size_t words) {
    const TreeNode *node = &tree->nodes[tree->depth];
    TreeNode *owner = &tree->nodes[node->owner];
    Bits *set = node_row(tree, words, node->owner, BEST);
    row_copy(words, set, node_row(tree, words, tree->depth, TAKEN));
    for (Vertex i = node->folds; i-- > owner->folds;) {
        const Fold fold = tree->folds[i];
        bits_add(set, bits_has(set, fold.heir) ? fold.outlet : fold.centre);
    }
    owner->best = node->weight;
    tree->has_best_set |= node->owner == 0;
}

/* Goes down to a copy of the current node. */
static TreeNode *descend(Tree *tree, size_t words, NodeState state) {
    TreeNode *parent = &tree->nodes[tree->depth];
    assert(tree->depth + 1 < most_nodes(tree->graph.vertices));
    parent->state = state;
    parent[1] = *parent;
    row_copy(2 * words, node_row(tree, words, tree->depth + 1, LIVE), live_row(tree, words));
    tree->depth++;
    return parent + 1;
}

/* Moves the component out of the current node, and goes down to search it by itself. */
static void split(Tree *tree, size_t words, const Bits *component, Weight floor) {
    row_without(words, live_row(tree, words), live_row(tree, words), component);
    tree->nodes[tree->depth].best = floor;
    TreeNode *child = descend(tree, words, NODE_SPLIT);
    child->owner = tree->depth - 1;
    child->weight = 0;
    row_copy(words, live_row(tree, words), component);
    row_clear(words, node_row(tree, words, tree->depth, TAKEN));
}

/* Finds the component of v, or the rest of the graph if that is smaller. False if the graph is connected. */
static bool find_part(Tree *tree, size_t words, Vertex v, Bits *part) {
    const Bits *live = live_row(tree, words);
    Bits *unreached = tree->scratch[1], *frontier = tree->scratch[2];
    row_copy(words, unreached, live);
    row_and(words, frontier, live, row_of(&tree->graph, v));
    do {
        if (!row_without(words, unreached, unreached, frontier)) return false;
        row_clear(words, part);
        FOR_COMMON (u, words, frontier, frontier) row_add_all(words, part, row_of(&tree->graph, u));
    } while (row_and(words, frontier, part, unreached));
    row_without(words, part, live, unreached);
    if (row_count_common(words, unreached, live) < row_count_common(words, part, live))
        row_copy(words, part, unreached);
    return true;
}

/* A vertex of many neighbours. In a sparse graph those count more that are nearer to being reduced. */
static Vertex choose_branch(Tree *tree, size_t words) {
    BitGraph *graph = &tree->graph;
    const Bits *live = live_row(tree, words);
    Vertex best = NO_VERTEX, most = 0;
    FOR_COMMON (v, words, live, live) {
        const Vertex degree = tree->degrees[v] = row_count_common(words, row_of(graph, v), live) - 1;
        best = degree >= most ? v : best;
        most = MAX(most, degree);
        graph->work += 1 + words / 2;
    }
    if (most > SPARSE_DEGREE) return best;
    float highest = 0;
    FOR_COMMON (v, words, live, live) {
        if (tree->degrees[v] < most - most / 3) continue;
        float merit = -1 / (float)tree->degrees[v];
        FOR_COMMON (u, words, row_of(graph, v), live) merit += 1 / (float)tree->degrees[u];
        best = merit >= highest ? v : best;
        highest = MAX(highest, merit);
        graph->work += tree->degrees[v];
    }
    return best;
}

/* False if the node is finished. Otherwise its first child is now the current node. */
static bool expand(Tree *tree, size_t words) {
    TreeNode *node = &tree->nodes[tree->depth];
    const Bits *live = live_row(tree, words);
    reduce_node(tree, words);
    const Weight limit = tree->nodes[node->owner].best - node->weight;
    if (row_first(words, live) == NO_VERTEX) {
        if (limit < 0) record_set(tree, words);
        return false;
    }
    if (limit >= 0 && !may_exceed(tree->pruner, live, limit)) return false;
    node->branch = choose_branch(tree, words);
    Bits *part = tree->scratch[0];
    if (find_part(tree, words, node->branch, part)) {
        split(tree, words, part, -1);
        return true;
    }
    descend(tree, words, NODE_ONE_BRANCH_LEFT);
    exclude(tree, words, node->branch);
    return true;
}

static void ascend(Tree *tree, size_t words) {
    const TreeNode *parent = &tree->nodes[--tree->depth];
    for (Vertex i = parent[1].folds; i-- > parent->folds;) toggle_fold(tree, words, i, -1);
}

static void take_second_branch(Tree *tree, size_t words) {
    include(tree, words, descend(tree, words, NODE_NO_BRANCH_LEFT)->branch);
}

/* Moves to the next node that is still to be expanded, or to node 0. */
static void backtrack(Tree *tree, size_t words) {
    do ascend(tree, words);
    while (tree->nodes[tree->depth].state == NODE_NO_BRANCH_LEFT);
    TreeNode *node = &tree->nodes[tree->depth];
    if (node->state == NODE_ONE_BRANCH_LEFT) {
        take_second_branch(tree, words);
    } else if (tree->depth) {
        assert(node->best >= 0);
        node->weight += node->best;
        row_add_all(words, node_row(tree, words, tree->depth, TAKEN),
                    node_row(tree, words, tree->depth, BEST));
    }
}

static void search(Tree *tree, size_t words, Effort *effort) {
    do {
        tree->graph.work = 16;
        if (!expand(tree, words)) backtrack(tree, words);
    } while (effort_spend(effort, tree->graph.work) && tree->depth);
}

WITH_AVX2 INLINES_ALL static void search_avx2(Tree *tree, Effort *effort) {
    if (tree->graph.words == VECTOR_WORDS)
        search(tree, VECTOR_WORDS, effort);
    else
        search(tree, tree->graph.words, effort);
}

void tree_start(Tree *tree, Weight floor) {
    const size_t words = tree->graph.words;
    while (tree->depth) ascend(tree, words);
    for (Vertex v = 0; v < tree->graph.vertices; v++) bits_add(tree->changed, v);
    split(tree, words, tree->changed, floor);
    tree->has_best_set = false;
}

void tree_search(Tree *tree, Weight floor, Effort *effort) {
    if (floor > tree_floor(tree)) {
        tree->nodes[0].best = floor;
        tree->has_best_set = false;
    }
    if (tree_is_idle(tree)) return;
    if (tree->graph.has_avx2)
        search_avx2(tree, effort);
    else
        search(tree, tree->graph.words, effort);
}

bool tree_is_idle(const Tree *tree) {
    return tree->depth == 0;
}

Weight tree_floor(const Tree *tree) {
    return tree->nodes[0].best;
}

const Bits *tree_best_set(const Tree *tree) {
    return tree->has_best_set ? node_row(tree, tree->graph.words, 0, BEST) : NULL;
}

/* The branches within a component stay together, since the node that split waits for all of them. */
Vertex tree_spare_depth(const Tree *tree) {
    for (Vertex depth = 1; depth < tree->depth && tree->nodes[depth].state != NODE_SPLIT; depth++)
        if (tree->nodes[depth].state == NODE_ONE_BRANCH_LEFT) return depth;
    return NO_VERTEX;
}

void tree_hand_over(Tree *tree, Tree *idle) {
    const size_t words = tree->graph.words;
    const Vertex depth = tree_spare_depth(tree), folds = tree->nodes[depth].folds;
    assert(tree_is_idle(idle));
    memcpy(idle->nodes, tree->nodes, (depth + 1) * sizeof(TreeNode));
    memcpy(idle->folds, tree->folds, folds * sizeof(Fold));
    row_copy(folds * words, idle->inherited, tree->inherited);
    row_copy(2 * words, node_row(idle, words, depth, LIVE), node_row(tree, words, depth, LIVE));
    for (Vertex i = 0; i < folds; i++) toggle_fold(idle, words, i, 1);
    idle->depth = depth;
    idle->has_best_set = false;
    take_second_branch(idle, words);
    tree->nodes[depth].state = NODE_NO_BRANCH_LEFT;
}
