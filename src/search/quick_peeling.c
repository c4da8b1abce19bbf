/* Reducing-peeling with the pendant rule alone, and then swaps. No edge is ever added, so unlike
 * reduce/peeling.c it needs no copy of the graph and no undo log. */
#include "search/quick_peeling.h"

#include <assert.h>
#include <string.h>

static const struct {
    /* Up to this degree ties abound, and go to vertices with two, then one neighbour of degree 2, since each
     * of those becomes a pendant. That makes up for much of what folding would gain. */
    int32_t tied_degree;
    unsigned wanted_pendants;
    Work swapping;     /* in passes, at most */
    Weight negligible; /* swapping ends with a sweep that gains less than one part in so many */
    Work vertex_work;  /* what a visit takes beside its arcs */
} QUICK_PEELING = {
    .tied_degree = 8, .wanted_pendants = 2, .swapping = 4, .negligible = 2048, .vertex_work = 2};

enum { AHEAD = 4 }; /* pendants whose lists are fetched early; their offsets come twice as early */

typedef struct {
    const Graph *graph;
    bool *set;
    int32_t *degrees;                /* among the vertices that are left; negative for those that are gone */
    Vertex *pendants, *pendants_end; /* a vertex comes here once, when its degree is first below 2 */
    Vertex *buckets, *next; /* a list for each degree; a vertex moves down only when its list is walked */
    Weight peeled;
    Effort *effort;
} QuickPeeling;

size_t quick_peeling_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)weighted, (void)threads;
    return (3 * (size_t)vertices + MIN(vertices, arcs / 2)) * sizeof(Vertex) + 20 * KIB;
}

static inline void remove_vertex(QuickPeeling *peeling, Vertex v) {
    int32_t *const degrees = peeling->degrees;
    Vertex *end = peeling->pendants_end;
    degrees[v] = -1;
    FOR_NEIGHBOURS (u, peeling->graph, v) {
        *end = u;
        end += --degrees[u] == 1;
    }
    peeling->pendants_end = end;
}

static inline Vertex only_neighbour(const QuickPeeling *peeling, Vertex v) {
    Vertex found = v;
    FOR_NEIGHBOURS (u, peeling->graph, v) found = peeling->degrees[u] >= 0 ? u : found;
    return found;
}

static void take_pendants(QuickPeeling *peeling) {
    for (const Vertex *next = peeling->pendants; next < peeling->pendants_end; next++) {
        const Vertex v = *next;
        if (peeling->pendants_end - next > (ptrdiff_t)2 * AHEAD) {
            __builtin_prefetch(&peeling->graph->offsets[next[(size_t)2 * AHEAD]]);
            __builtin_prefetch(graph_list(peeling->graph, next[AHEAD]));
        }
        const int32_t degree = peeling->degrees[v];
        assert(degree <= 1);
        peeling->set[v] = degree >= 0;
        peeling->degrees[v] = -1;
        if (degree == 1) remove_vertex(peeling, only_neighbour(peeling, v));
    }
    peeling->pendants_end = peeling->pendants;
}

static inline void file_by_degree(QuickPeeling *peeling, Vertex v) {
    Vertex *bucket = &peeling->buckets[MAX(peeling->degrees[v], 0)];
    peeling->next[v] = *bucket;
    *bucket = v;
}

static inline bool would_make_pendants(const QuickPeeling *peeling, Vertex v, unsigned wanted) {
    if (!wanted) return true;
    unsigned count = 0;
    FOR_NEIGHBOURS (u, peeling->graph, v) count += peeling->degrees[u] == 2;
    return count >= wanted;
}

/* Peels the vertices of the highest degree that would make so many pendants. */
static void peel_bucket(QuickPeeling *peeling, int32_t degree, unsigned pendants) {
    Vertex v = peeling->buckets[degree];
    peeling->buckets[degree] = NO_VERTEX;
    for (Vertex following; v != NO_VERTEX; v = following) {
        following = peeling->next[v];
        if (following != NO_VERTEX) __builtin_prefetch(graph_list(peeling->graph, following));
        assert(peeling->degrees[v] <= degree);
        if (peeling->degrees[v] < 0) continue;
        if (peeling->degrees[v] < degree || !would_make_pendants(peeling, v, pendants)) {
            file_by_degree(peeling, v);
            continue;
        }
        remove_vertex(peeling, v);
        peeling->peeled++;
        take_pendants(peeling);
    }
}

static void peel(QuickPeeling *peeling, Vertex max_degree) {
    const Graph *graph = peeling->graph;
    Vertex *end = peeling->pendants;
    for (Vertex v = 0; v < graph->vertices; v++) {
        peeling->degrees[v] = (int32_t)graph_degree(graph, v);
        *end = v;
        end += graph_degree(graph, v) <= 1;
    }
    peeling->pendants_end = end;
    take_pendants(peeling);
    memset(peeling->buckets, 0xFF, ((size_t)max_degree + 1) * sizeof *peeling->buckets);
    for (Vertex v = graph->vertices; v-- > 0;) file_by_degree(peeling, v);
    for (int32_t degree = (int32_t)max_degree; degree >= 2; degree--) {
        const unsigned most = degree <= QUICK_PEELING.tied_degree ? QUICK_PEELING.wanted_pendants : 0;
        for (unsigned pendants = most + 1; pendants-- > 0;) peel_bucket(peeling, degree, pendants);
    }
    effort_spend(peeling->effort, graph_arcs(graph) + QUICK_PEELING.vertex_work * graph->vertices);
}

/* A member counts twice towards its own tightness, so that a tightness below 2 marks who may enter. */
static inline Work enter(const Graph *graph, int32_t *tightness, bool *set, Vertex v) {
    set[v] = true;
    tightness[v] += 2;
    FOR_NEIGHBOURS (u, graph, v) tightness[u]++;
    return graph_degree(graph, v);
}

/* v enters, its neighbour in the set leaves if it has one, and whatever that frees enters too. */
static Work swap_in(Task *task, int32_t *tightness, Vertex v) {
    const Graph *graph = task->graph;
    bool *const set = task->set;
    assert(!set[v] && tightness[v] <= 1);
    Vertex member = NO_VERTEX;
    FOR_NEIGHBOURS (u, graph, v) member = set[u] ? u : member;
    Work work = QUICK_PEELING.vertex_work + enter(graph, tightness, set, v);
    if (member == NO_VERTEX) {
        task->weight++;
        return work;
    }
    set[member] = false;
    tightness[member] -= 2;
    FOR_NEIGHBOURS (u, graph, member) {
        if (--tightness[u]) continue;
        work += enter(graph, tightness, set, u);
        task->weight++;
    }
    return work + graph_degree(graph, member);
}

/* Sweeps go to and fro, so that a vacancy can travel along a path either way. The set stays maximal. */
static void sweep_swaps(Task *task, int32_t *tightness) {
    const Graph *graph = task->graph;
    const Work end = task->effort->work + QUICK_PEELING.swapping * graph_extent(graph);
    for (bool is_backward = false; !task_is_done(task); is_backward = !is_backward) {
        const Weight before = task->weight;
        for (Vertex i = 0; i < graph->vertices; i++) {
            const Vertex v = is_backward ? graph->vertices - 1 - i : i;
            if (tightness[v] > 1) continue;
            if (!effort_spend(task->effort, swap_in(task, tightness, v)) || task->effort->work > end) return;
        }
        task->effort->work += graph->vertices / 4;
        if (task->weight - before <= before / QUICK_PEELING.negligible) return;
    }
}

/* Returns with the set maximal and its tightness known. */
static void complete(Task *task, int32_t *tightness) {
    const Graph *graph = task->graph;
    memset(tightness, 0, graph->vertices * sizeof *tightness);
    for (Vertex v = 0; v < graph->vertices; v++)
        if (task->set[v]) task->effort->work += enter(graph, tightness, task->set, v) / 2;
    for (Vertex v = 0; v < graph->vertices; v++)
        if (!tightness[v]) swap_in(task, tightness, v);
}

Status solve_by_quick_peeling(Task *task) {
    const Graph *graph = task->graph;
    assert(!graph->weights && task->weight == 0 && graph->vertices <= INT32_MAX);
    const Vertex max_degree = graph_max_degree(graph);
    Arena arena = arena_open(task->context);
    QuickPeeling peeling = {.graph = graph,
                            .set = task->set,
                            .degrees = ARENA_ARRAY(&arena, int32_t, graph->vertices),
                            .pendants = ARENA_ARRAY(&arena, Vertex, (size_t)graph->vertices + 1),
                            .buckets = ARENA_ARRAY(&arena, Vertex, (size_t)max_degree + 1),
                            .next = ARENA_ARRAY(&arena, Vertex, graph->vertices),
                            .effort = task->effort};
    if (arena.status != STATUS_OK) return arena_finish(&arena, arena.status);
    peel(&peeling, max_degree);
    task->weight = graph_set_weight(graph, task->set);
    /* The pendant rule is exact, and each peeled vertex costs the optimum at most itself. */
    task->bound = MIN(task->bound, task->weight + peeling.peeled);
    complete(task, peeling.degrees);
    sweep_swaps(task, peeling.degrees);
    return arena_finish(&arena, task_report(task));
}
