/* Hochbaum's pseudoflow method, highest label first. Left vertices supply their weight, right ones demand
 * theirs, and edges carry any amount from left to right. Only the edges of a forest carry flow, so the
 * method needs neither memory for each edge nor the right side's lists. */
#include "graph/pseudoflow.h"

#define SETTLED UINT32_MAX /* the label of a node that can reach no demand */

typedef struct {
    Weight flow; /* on the edge to the parent; at a root, the tree's supply less its demand */
    Vertex parent, first_child, next_sibling, previous_sibling;
    Vertex label;     /* at most the distance to unmet demand; never below the parent's */
    Vertex next_edge; /* earlier edges lead to no lower label */
    Vertex next_root; /* in its level; in the end, in the stack of marked nodes */
} Node;

typedef struct {
    Vertex nodes;
    Vertex first_root; /* of those with supply to place */
} LabelBucket;

typedef struct {
    const Bipartite *graph;
    Node *nodes; /* the left side, then the right */
    LabelBucket *levels;
    Vertex highest;
    Work work;
} Forest;

enum { SPARE_LEVELS = 3 };

size_t pseudoflow_bytes(size_t vertices) {
    return vertices * sizeof(Node) + (vertices + SPARE_LEVELS) * sizeof(LabelBucket);
}

static void activate(Forest *forest, Vertex root) {
    Node *node = &forest->nodes[root];
    node->next_root = forest->levels[node->label].first_root;
    forest->levels[node->label].first_root = root;
    forest->highest = MAX(forest->highest, node->label);
}

static void attach(Node *nodes, Vertex child, Vertex parent) {
    const Vertex sibling = nodes[parent].first_child;
    nodes[child].parent = parent;
    nodes[child].previous_sibling = NO_VERTEX;
    nodes[child].next_sibling = sibling;
    if (sibling != NO_VERTEX) nodes[sibling].previous_sibling = child;
    nodes[parent].first_child = child;
}

static void detach(Node *nodes, Vertex child) {
    const Vertex before = nodes[child].previous_sibling, after = nodes[child].next_sibling;
    *(before == NO_VERTEX ? &nodes[nodes[child].parent].first_child : &nodes[before].next_sibling) = after;
    if (after != NO_VERTEX) nodes[after].previous_sibling = before;
    nodes[child].parent = NO_VERTEX;
}

/* Turns v's tree so that it hangs from `parent` by v, over an edge without flow. */
static void rehang(Node *nodes, Vertex v, Vertex parent) {
    for (Weight flow = 0; v != NO_VERTEX;) {
        const Node old = nodes[v];
        if (old.parent != NO_VERTEX) detach(nodes, v);
        attach(nodes, v, parent);
        nodes[v].flow = flow;
        flow = old.flow;
        parent = v;
        v = old.parent;
    }
}

/* Sends supply from v to its root. An edge that cannot take all of it back leaves the forest. */
static void push_up(Forest *forest, Vertex v, Weight supply) {
    Node *nodes = forest->nodes;
    for (Vertex parent; supply && (parent = nodes[v].parent) != NO_VERTEX; v = parent, forest->work++) {
        const Weight flow = nodes[v].flow;
        if (v < forest->graph->left) {
            nodes[v].flow += supply;
        } else if (flow >= supply) {
            nodes[v].flow -= supply;
        } else {
            detach(nodes, v);
            nodes[v].flow = supply - flow;
            activate(forest, v);
            supply = flow;
        }
    }
    if (nodes[v].flow <= 0 && nodes[v].flow + supply > 0) activate(forest, v);
    nodes[v].flow += supply;
}

static Vertex lower_neighbour(Forest *forest, Vertex v) {
    const Bipartite *graph = forest->graph;
    if (v >= graph->left) return NO_VERTEX;
    Node *node = &forest->nodes[v];
    for (ArcCount at = graph->offsets[v] + node->next_edge; at < graph->offsets[v + 1]; at++) {
        const Vertex u = graph->left + graph->neighbours[at];
        forest->work++;
        if (forest->nodes[u].label < node->label) return u;
        node->next_edge++;
    }
    return NO_VERTEX;
}

static void relabel(Forest *forest, Vertex v, Vertex label) {
    Node *node = &forest->nodes[v];
    forest->levels[node->label].nodes--;
    if (label != SETTLED) forest->levels[label].nodes++;
    node->label = label;
    node->next_edge = 0;
    forest->work += 2;
}

/* Searches the top of a tree for an edge to a lower label and sends the supply over it. The nodes that
 * have none rise by a level, children first. */
static void discharge(Forest *forest, Vertex root) {
    Node *nodes = forest->nodes;
    const Vertex label = nodes[root].label;
    for (Vertex v = root, child = nodes[root].first_child;;) {
        const Vertex lower = lower_neighbour(forest, v);
        if (lower != NO_VERTEX) {
            const Weight supply = nodes[root].flow;
            rehang(nodes, v, lower);
            push_up(forest, root, supply);
            return;
        }
        for (; child != NO_VERTEX && nodes[child].label != label; forest->work++)
            child = nodes[child].next_sibling;
        if (child != NO_VERTEX) {
            v = child;
            child = nodes[v].first_child;
            continue;
        }
        relabel(forest, v, label + 1);
        if (v == root) break;
        child = nodes[v].next_sibling;
        v = nodes[v].parent;
    }
    activate(forest, root);
}

static void settle_tree(Forest *forest, Vertex root) {
    const Node *nodes = forest->nodes;
    for (Vertex v = root;;) {
        relabel(forest, v, SETTLED);
        if (nodes[v].first_child != NO_VERTEX) {
            v = nodes[v].first_child;
            continue;
        }
        while (v != root && nodes[v].next_sibling == NO_VERTEX) v = nodes[v].parent;
        if (v == root) return;
        v = nodes[v].next_sibling;
    }
}

static void plant(Forest *forest) {
    const Bipartite *graph = forest->graph;
    const Vertex count = graph->left + graph->right;
    for (size_t label = 0; label < (size_t)count + SPARE_LEVELS; label++)
        forest->levels[label] = (LabelBucket){.first_root = NO_VERTEX};
    forest->levels[0].nodes = graph->right;
    forest->levels[1].nodes = graph->left;
    for (Vertex v = count; v--;) {
        const bool is_left = v < graph->left;
        const Weight supply = is_left ? graph->left_weights[v] : -graph->right_weights[v - graph->left];
        forest->nodes[v] =
            (Node){.flow = supply, .parent = NO_VERTEX, .first_child = NO_VERTEX, .label = is_left};
        if (supply > 0) activate(forest, v);
    }
}

static void mark(Node *nodes, Vertex v, bool *marks, Vertex *stack) {
    if (marks[v]) return;
    marks[v] = true;
    nodes[v].next_root = *stack;
    *stack = v;
}

/* What the leftover supply can reach is the smallest source side of a minimum cut. */
static void mark_reachable(const Forest *forest, bool *marks) {
    const Bipartite *graph = forest->graph;
    Node *nodes = forest->nodes;
    Vertex stack = NO_VERTEX;
    for (Vertex v = 0; v < graph->left + graph->right; v++)
        if (nodes[v].parent == NO_VERTEX && nodes[v].flow > 0) mark(nodes, v, marks, &stack);
    while (stack != NO_VERTEX) {
        const Vertex v = stack;
        stack = nodes[v].next_root;
        if (v < graph->left) {
            for (ArcCount at = graph->offsets[v]; at < graph->offsets[v + 1]; at++)
                mark(nodes, graph->left + graph->neighbours[at], marks, &stack);
            continue;
        }
        if (nodes[v].parent != NO_VERTEX && nodes[v].flow) mark(nodes, nodes[v].parent, marks, &stack);
        for (Vertex child = nodes[v].first_child; child != NO_VERTEX; child = nodes[child].next_sibling)
            if (nodes[child].flow) mark(nodes, child, marks, &stack);
    }
}

bool pseudoflow_cut(const Bipartite *graph, void *space, Effort *effort, bool *marks) {
    Forest forest = {.graph = graph, .nodes = space};
    forest.levels = (LabelBucket *)(forest.nodes + graph->left + graph->right);
    plant(&forest);
    for (;;) {
        while (forest.highest && forest.levels[forest.highest].first_root == NO_VERTEX) forest.highest--;
        LabelBucket *level = &forest.levels[forest.highest];
        const Vertex root = level->first_root;
        if (root == NO_VERTEX) break;
        level->first_root = forest.nodes[root].next_root;
        const bool is_above_gap = forest.highest && !level[-1].nodes;
        if (is_above_gap)
            settle_tree(&forest, root);
        else
            discharge(&forest, root);
        if (!effort_spend(effort, forest.work + 2)) return false;
        forest.work = 0;
    }
    mark_reachable(&forest, marks);
    return true;
}
