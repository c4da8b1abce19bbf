/* Maximum matching by phases of vertex-disjoint depth-first searches with look-ahead (Pothen and Fan), in
 * alternating directions. On sparse graphs this takes far fewer passes than shortest paths do. */
#include "graph/matching.h"

#include "graph/pseudoflow.h"

#include <string.h>

#define EXHAUSTED UINT64_MAX /* the visit of a right vertex that is on no augmenting path, now or later */

typedef struct {
    Vertex left;
    Vertex tried; /* of its edges */
    Vertex right; /* where the path goes on */
} PathStep;

typedef struct {
    const Bipartite *graph;
    uint64_t *visit; /* the number of the last search to reach each right vertex */
    Vertex *partner, *reached;
    Vertex *looked; /* how many of each left vertex's edges are known to lead to matched vertices */
    Vertex *roots;
    PathStep *path;
    uint64_t number, first_of_phase;
    bool backwards;
    Work work;
} Search;

typedef enum { SEARCH_AUGMENTED, SEARCH_EXHAUSTED, SEARCH_OBSTRUCTED } SearchResult;

static size_t search_bytes(size_t left, size_t right) {
    return right * (sizeof(uint64_t) + 2 * sizeof(Vertex)) + left * (2 * sizeof(Vertex) + sizeof(PathStep));
}

size_t matcher_bytes(size_t vertices, ArcCount edges, bool weighted) {
    (void)edges;
    const size_t search = weighted ? pseudoflow_bytes(vertices) : search_bytes(vertices, 0);
    return (search + vertices * sizeof(bool)) / 8 * 9 + 144 * KIB;
}

void matcher_close(Matcher *matcher) {
    arena_close(&matcher->arena);
    *matcher = matcher_open(matcher->arena.context);
}

void *matcher_reserve(Matcher *matcher, MatcherBuffer *buffer, size_t size) {
    if (buffer->bytes && size <= buffer->size) return buffer->bytes;
    size += size / 8 + 256;
    void *bytes = arena_resize(&matcher->arena, buffer->bytes, size, 1);
    if (bytes) *buffer = (MatcherBuffer){bytes, size};
    return bytes;
}

static Vertex unmatched_neighbour(Search *search, Vertex v) {
    const Bipartite *graph = search->graph;
    for (ArcCount at = graph->offsets[v] + search->looked[v]; at < graph->offsets[v + 1]; at++) {
        search->looked[v]++;
        search->work++;
        if (search->partner[graph->neighbours[at]] == NO_VERTEX) return graph->neighbours[at];
    }
    return NO_VERTEX;
}

/* The step's next neighbour that this phase has not reached. Notes if another search was in the way. */
static Vertex unvisited_neighbour(Search *search, PathStep *step, bool *obstructed) {
    const ArcCount begin = search->graph->offsets[step->left];
    const Vertex *list = search->graph->neighbours + begin;
    const Vertex degree = (Vertex)(search->graph->offsets[step->left + 1] - begin);
    while (step->tried < degree) {
        const Vertex u = list[search->backwards ? degree - 1 - step->tried : step->tried];
        step->tried++;
        search->work++;
        if (search->visit[u] < search->first_of_phase) return u;
        *obstructed |= search->visit[u] < search->number;
    }
    return NO_VERTEX;
}

static SearchResult search_from(Search *search, Vertex root) {
    PathStep *path = search->path;
    Vertex depth = 0, reached = 0;
    bool obstructed = false;
    search->number++;
    for (Vertex v = root;; v = search->partner[path[depth - 1].right]) {
        path[depth++] = (PathStep){.left = v, .right = unmatched_neighbour(search, v)};
        search->work += 2;
        if (path[depth - 1].right != NO_VERTEX) break;
        Vertex u = NO_VERTEX;
        while (depth && (u = unvisited_neighbour(search, &path[depth - 1], &obstructed)) == NO_VERTEX)
            depth--;
        if (!depth) break;
        search->visit[u] = search->number;
        path[depth - 1].right = search->reached[reached++] = u;
    }
    for (Vertex i = 0; i < depth; i++) search->partner[path[i].right] = path[i].left;
    if (depth) return SEARCH_AUGMENTED;
    if (obstructed) return SEARCH_OBSTRUCTED;
    for (Vertex i = 0; i < reached; i++) search->visit[search->reached[i]] = EXHAUSTED;
    return SEARCH_EXHAUSTED;
}

static Search search_start(const Bipartite *graph, void *space) {
    Search search = {.graph = graph, .visit = space};
    search.looked = (Vertex *)(search.visit + graph->right);
    search.partner = search.looked + graph->left;
    search.reached = search.partner + graph->right;
    search.roots = search.reached + graph->right;
    search.path = (PathStep *)(search.roots + graph->left);
    memset(space, 0, graph->right * sizeof *search.visit + graph->left * sizeof *search.looked);
    for (Vertex u = 0; u < graph->right; u++) search.partner[u] = NO_VERTEX;
    return search;
}

/* Marks what alternating paths reach from the unmatched left vertices, as pseudoflow_cut does. */
static bool match(Matcher *matcher, const Bipartite *graph, Effort *effort) {
    Search search = search_start(graph, matcher->search.bytes);
    matcher->partner = search.partner;
    Vertex roots = 0;
    for (Vertex v = 0; v < graph->left; v++) {
        const Vertex u = unmatched_neighbour(&search, v);
        *(u == NO_VERTEX ? &search.roots[roots++] : &search.partner[u]) = v;
    }
    matcher->matched = graph->left - roots;
    for (Vertex kept; roots; roots = kept, search.backwards = !search.backwards) {
        search.first_of_phase = search.number + 1;
        kept = 0;
        for (Vertex i = 0; i < roots; i++) {
            const Vertex root = search.roots[i];
            const SearchResult result = search_from(&search, root);
            matcher->matched += result == SEARCH_AUGMENTED;
            matcher->in_left[root] = result == SEARCH_EXHAUSTED;
            if (result == SEARCH_OBSTRUCTED) search.roots[kept++] = root;
            if (!effort_spend(effort, search.work)) return false;
            search.work = 0;
        }
    }
    effort_spend(effort, search.work);
    for (Vertex u = 0; u < graph->right; u++)
        if (search.visit[u] == EXHAUSTED) matcher->in_right[u] = matcher->in_left[search.partner[u]] = true;
    return true;
}

static Weight weight_left_out(const Matcher *matcher, const Bipartite *graph) {
    Weight total = 0;
    for (Vertex v = 0; v < graph->left; v++) total += matcher->in_left[v] ? 0 : graph->left_weights[v];
    for (Vertex u = 0; u < graph->right; u++) total += matcher->in_right[u] ? 0 : graph->right_weights[u];
    return total;
}

Status matcher_solve(Matcher *matcher, const Bipartite *graph, Effort *effort) {
    const size_t vertices = (size_t)graph->left + graph->right;
    const bool weighted = graph->left_weights != NULL;
    if (weighted && vertices >= MAX_VERTICES)
        return FAIL(matcher->arena.context, STATUS_RESOURCE, "too many vertices for a minimum cut");
    void *space =
        matcher_reserve(matcher, &matcher->search,
                        weighted ? pseudoflow_bytes(vertices) : search_bytes(graph->left, graph->right));
    bool *marks = matcher_reserve(matcher, &matcher->flags, vertices);
    if (!space || !marks) return matcher->arena.status;
    memset(marks, 0, vertices);
    matcher->in_left = marks;
    matcher->in_right = marks + graph->left;
    matcher->matched = 0;
    matcher->partner = NULL;
    matcher->is_maximum =
        weighted ? pseudoflow_cut(graph, space, effort, marks) : match(matcher, graph, effort);
    if (!matcher->is_maximum) memset(marks, 0, vertices);
    for (Vertex u = 0; u < graph->right; u++) matcher->in_right[u] = !matcher->in_right[u];
    if (weighted && matcher->is_maximum) matcher->matched = weight_left_out(matcher, graph);
    return STATUS_OK;
}
