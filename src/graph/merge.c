/* Where two independent sets differ they induce a bipartite graph. Each of its components is solved alone,
 * which keeps the working space small and lets most of them skip the matching. */
#include "graph/matching.h"

#include <string.h>

/* A vertex's place is one of these, or FIRST_PLACE plus its number on its side of the current component. */
enum { SAME_IN_BOTH, UNREACHED, FIRST_PLACE };

typedef struct {
    Matcher *matcher;
    const Graph *graph;
    Effort *effort;
    bool *set;
    bool right_is_in_set; /* the right side wins ties */
    Vertex *places;       /* SAME_IN_BOTH between merges */
    Vertex *members;      /* the left side from the front, the right side from the back */
    Vertex capacity;      /* of `members` */
    Vertex left, right;
    Weight gain;
} Merge;

size_t merge_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    const size_t per_vertex = 3 * sizeof(Vertex) + sizeof(ArcCount) + (weighted ? sizeof(Weight) : 0);
    return (vertices * per_vertex + arcs / 2 * sizeof(Vertex)) / 8 * 9 +
           matcher_bytes(vertices, arcs / 2, weighted);
}

static Vertex *right_member(const Merge *merge, Vertex index) {
    return &merge->members[merge->capacity - 1 - index];
}

/* Member i of the component, counting the left side first. */
static Vertex member(const Merge *merge, Vertex i) {
    return i < merge->left ? merge->members[i] : *right_member(merge, i - merge->left);
}

static void add_left(Merge *merge, Vertex v) {
    merge->places[v] = FIRST_PLACE + merge->left;
    merge->members[merge->left++] = v;
}

static void add_right(Merge *merge, Vertex v) {
    merge->places[v] = FIRST_PLACE + merge->right;
    *right_member(merge, merge->right++) = v;
}

static Status list_edges(Merge *merge, Vertex index) {
    Matcher *matcher = merge->matcher;
    const Vertex v = merge->members[index];
    ArcCount *offsets = matcher->offsets.bytes, edges = offsets[index];
    Vertex *neighbours = matcher_reserve(matcher, &matcher->neighbours,
                                         (edges + graph_degree(merge->graph, v)) * sizeof(Vertex));
    if (!neighbours) return matcher->arena.status;
    FOR_NEIGHBOURS (u, merge->graph, v) {
        if (merge->places[u] == SAME_IN_BOTH) continue;
        if (merge->places[u] == UNREACHED) add_right(merge, u);
        neighbours[edges++] = merge->places[u] - FIRST_PLACE;
    }
    offsets[index + 1] = edges;
    return STATUS_OK;
}

static Status collect_component(Merge *merge, Vertex start) {
    merge->left = merge->right = 0;
    if (merge->set[start] == merge->right_is_in_set)
        add_right(merge, start);
    else
        add_left(merge, start);
    Work work = 0;
    for (Vertex left = 0, right = 0; left < merge->left || right < merge->right;) {
        for (; left < merge->left; left++) {
            TRY(list_edges(merge, left));
            work += 4 + graph_degree(merge->graph, merge->members[left]) / 2;
        }
        for (; right < merge->right; right++) {
            const Vertex v = *right_member(merge, right);
            FOR_NEIGHBOURS (u, merge->graph, v)
                if (merge->places[u] == UNREACHED) add_left(merge, u);
            work += 4 + graph_degree(merge->graph, v) / 2;
        }
    }
    effort_spend(merge->effort, work);
    return STATUS_OK;
}

static void put(Merge *merge, Vertex v, bool is_member) {
    merge->gain += (is_member - merge->set[v]) * graph_weight(merge->graph, v);
    merge->set[v] = is_member;
}

static void solve_star(Merge *merge) {
    const Vertex count = merge->left + merge->right;
    Weight lead = 0;
    for (Vertex i = 0; i < count; i++)
        lead += (i < merge->left ? 1 : -1) * graph_weight(merge->graph, member(merge, i));
    for (Vertex i = 0; i < count; i++) {
        const Vertex v = member(merge, i);
        put(merge, v, i < merge->left ? lead > 0 && graph_weight(merge->graph, v) > 0 : lead <= 0);
    }
}

static Status solve_component(Merge *merge) {
    Matcher *matcher = merge->matcher;
    const Vertex count = merge->left + merge->right;
    Bipartite component = {.left = merge->left,
                           .right = merge->right,
                           .offsets = matcher->offsets.bytes,
                           .neighbours = matcher->neighbours.bytes};
    if (merge->graph->weights) {
        Weight *weights = matcher_reserve(matcher, &matcher->weights, count * sizeof(Weight));
        if (!weights) return matcher->arena.status;
        for (Vertex i = 0; i < count; i++) weights[i] = merge->graph->weights[member(merge, i)];
        component.left_weights = weights;
        component.right_weights = weights + merge->left;
    }
    TRY(matcher_solve(matcher, &component, merge->effort));
    if (!matcher->is_maximum) return STATUS_OK;
    for (Vertex i = 0; i < merge->left; i++) put(merge, merge->members[i], matcher->in_left[i]);
    for (Vertex i = 0; i < merge->right; i++) put(merge, *right_member(merge, i), matcher->in_right[i]);
    return STATUS_OK;
}

static Status merge_around(Merge *merge, Vertex v) {
    if (merge->places[v] != UNREACHED) return STATUS_OK;
    TRY(collect_component(merge, v));
    if (merge->left > 1 && merge->right > 1) return solve_component(merge);
    solve_star(merge);
    return STATUS_OK;
}

static Status merge_start(Merge *merge, Ties ties, Vertex differing) {
    Matcher *matcher = merge->matcher;
    const size_t cleared = matcher->places.size;
    merge->places = matcher_reserve(matcher, &matcher->places, merge->graph->vertices * sizeof(Vertex));
    if (!merge->places) return matcher->arena.status;
    memset((char *)merge->places + cleared, 0, matcher->places.size - cleared);
    merge->members = matcher_reserve(matcher, &matcher->members, differing * sizeof(Vertex));
    ArcCount *offsets =
        matcher_reserve(matcher, &matcher->offsets, ((size_t)differing + 1) * sizeof(ArcCount));
    if (!merge->members || !offsets) return matcher->arena.status;
    offsets[0] = 0;
    merge->capacity = differing;
    merge->right_is_in_set = ties == TIES_KEEP;
    return STATUS_OK;
}

Status merge_sets(Matcher *matcher, const Graph *graph, bool *set, const bool *other, Ties ties,
                  Effort *effort, Weight *gain) {
    Merge merge = {.matcher = matcher, .graph = graph, .effort = effort, .set = set};
    const Vertex vertices = graph->vertices;
    Vertex differing = 0;
    *gain = 0;
    for (Vertex v = 0; v < vertices; v++) differing += set[v] != other[v];
    TRY(merge_start(&merge, ties, differing));
    for (Vertex v = 0; v < vertices; v++) merge.places[v] = set[v] != other[v] ? UNREACHED : SAME_IN_BOTH;
    Status status = STATUS_OK;
    for (Vertex v = 0; v < vertices && status == STATUS_OK; v++) status = merge_around(&merge, v);
    memset(merge.places, 0, vertices * sizeof(Vertex));
    effort_spend(effort, vertices / 2);
    *gain = merge.gain;
    return status;
}

Status merge_difference(Matcher *matcher, const Graph *graph, bool *set, const Vertex *differing,
                        Vertex count, Ties ties, Effort *effort, Weight *gain) {
    Merge merge = {.matcher = matcher, .graph = graph, .effort = effort, .set = set};
    *gain = 0;
    TRY(merge_start(&merge, ties, count));
    for (Vertex i = 0; i < count; i++) merge.places[differing[i]] = UNREACHED;
    Status status = STATUS_OK;
    for (Vertex i = 0; i < count && status == STATUS_OK; i++) status = merge_around(&merge, differing[i]);
    for (Vertex i = 0; i < count; i++) merge.places[differing[i]] = SAME_IN_BOTH;
    *gain = merge.gain;
    return status;
}
