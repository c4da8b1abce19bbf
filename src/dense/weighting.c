#include "dense/weighting.h"

#include <string.h>

/* A vertex's key: the weight of its edges into the set, in units above these flags. One scan for the least
 * key then finds the cheapest vertex that may come in. */
enum {
    KEY_MAY_LEAVE = 1, /* clear from a vertex's entry until one of its neighbours moves */
    KEY_UNIT = 2,
    KEY_HELD = 1 << 30, /* in the set, or just taken out, or padding */
    MOST_TOTAL_WEIGHT = 1 << 28,
    KEPT_TENTHS = 3 /* of each weight, when they are forgotten */
};

/* An edge inside the set, and its arc from each end. */
typedef struct {
    Vertex ends[2];
    ArcCount arcs[2];
} Conflict;

typedef struct {
    const DenseGraph *dense;
    Bits *outside;
    Vertex size;
    Vertex last_out;
    int32_t *keys;
    int32_t *arc_weights; /* in key units */
    uint64_t total_weight, forget_at;
    uint32_t now;        /* rises by WEIGHTING_MAX_VERTICES each step */
    uint32_t *stamps;    /* a vertex's number plus the time of its last move */
    Conflict *conflicts; /* room for twice the vertices */
    Vertex conflict_count;
    Work work;
} Weighting;

static size_t state_bytes(Vertex vertices, ArcCount arcs) {
    const size_t per_vertex = sizeof(int32_t) + sizeof(uint32_t) + 2 * sizeof(Conflict) + 1;
    return vertices * per_vertex + arcs * sizeof(int32_t) + 8 * KIB;
}

static size_t padded_vertices(const DenseGraph *dense) {
    return dense->words * WORD_BITS;
}

static ArcCount arc_between(const Graph *graph, Vertex from, Vertex to) {
    ArcCount arc = graph->offsets[from];
    for (Vertex left = graph_degree(graph, from); left > 1; left -= left / 2)
        arc += graph->neighbours[arc + left / 2] <= to ? left / 2 : 0;
    return arc;
}

static void put_in(Weighting *search, Vertex v) {
    const Graph *graph = search->dense->graph;
    int32_t *keys = search->keys;
    for (ArcCount arc = graph->offsets[v], end = graph->offsets[v + 1]; arc < end; arc++) {
        const Vertex u = graph->neighbours[arc];
        keys[u] = (keys[u] + search->arc_weights[arc]) | KEY_MAY_LEAVE;
        if (keys[u] >= KEY_HELD && u != search->last_out)
            search->conflicts[search->conflict_count++] = (Conflict){{v, u}, {arc, arc_between(graph, u, v)}};
    }
    keys[v] = (keys[v] | KEY_HELD) & ~KEY_MAY_LEAVE;
    bits_remove(search->outside, v);
    search->size++;
    search->stamps[v] = search->now + v;
    search->work += 8 + graph_degree(graph, v) / 3;
}

static void release_last_out(Weighting *search) {
    if (search->last_out != NO_VERTEX) search->keys[search->last_out] &= ~KEY_HELD;
    search->last_out = NO_VERTEX;
}

static void take_out(Weighting *search, Vertex v) {
    const Graph *graph = search->dense->graph;
    int32_t *keys = search->keys;
    for (ArcCount arc = graph->offsets[v], end = graph->offsets[v + 1]; arc < end; arc++) {
        const Vertex u = graph->neighbours[arc];
        keys[u] = (keys[u] - search->arc_weights[arc]) | KEY_MAY_LEAVE;
    }
    for (Vertex i = search->conflict_count; i-- > 0;)
        if (search->conflicts[i].ends[0] == v || search->conflicts[i].ends[1] == v)
            search->conflicts[i] = search->conflicts[--search->conflict_count];
    keys[v] |= KEY_MAY_LEAVE;
    search->last_out = v;
    bits_add(search->outside, v);
    search->size--;
    search->stamps[v] = search->now + v;
    search->work += 8 + graph_degree(graph, v) / 4 + search->conflict_count;
}

static void *open_state(Arena *arena, Searcher *searcher) {
    const DenseGraph *dense = searcher->dense;
    const Vertex vertices = dense->graph->vertices;
    const ArcCount arcs = graph_arcs(dense->graph);
    Weighting *search = LINE_ARRAY(arena, Weighting, 1);
    if (!search) return NULL;
    *search = (Weighting){.dense = dense,
                          .last_out = NO_VERTEX,
                          .total_weight = arcs / 2,
                          .forget_at = MIN(arcs / 2 * (vertices / 2 + 1), MOST_TOTAL_WEIGHT)};
    search->outside = LINE_ARRAY(arena, Bits, dense->words);
    search->keys = LINE_ARRAY(arena, int32_t, padded_vertices(dense));
    search->arc_weights = LINE_ARRAY(arena, int32_t, arcs);
    search->stamps = LINE_ARRAY(arena, uint32_t, padded_vertices(dense));
    search->conflicts = LINE_ARRAY(arena, Conflict, 2 * (size_t)vertices);
    if (arena->status != STATUS_OK) return NULL;
    memcpy(search->outside, dense->all, dense->words * sizeof(Bits));
    for (size_t v = 0; v < padded_vertices(dense); v++)
        search->keys[v] = v < vertices ? KEY_MAY_LEAVE : KEY_HELD;
    for (ArcCount arc = 0; arc < arcs; arc++) search->arc_weights[arc] = KEY_UNIT;
    for (Vertex v = 0; v < vertices; v++) {
        search->stamps[v] = (uint32_t)random_next(&searcher->random) * WEIGHTING_MAX_VERTICES + v;
        if (!bits_has(searcher->outside, v)) put_in(search, v);
    }
    return search;
}

/* Lower for a vertex that moved longer ago. Very old stamps wrap around, which only reorders ties. */
static inline uint32_t recency(const Weighting *search, size_t v) {
    return search->stamps[v] - (search->now + WEIGHTING_MAX_VERTICES);
}

/* The vertex of least key that has been outside for longest, or NO_VERTEX. Both loops become vector code. */
COMPILED_TWICE Vertex cheapest(const Weighting *search) {
    const size_t count = padded_vertices(search->dense);
    int32_t least = KEY_HELD;
    for (size_t v = 0; v < count; v++) least = MIN(least, search->keys[v]);
    uint32_t oldest = UINT32_MAX;
    for (size_t v = 0; v < count; v++) {
        const uint32_t rank = recency(search, v) | -(uint32_t)(search->keys[v] != least);
        oldest = MIN(oldest, rank);
    }
    return least == KEY_HELD ? NO_VERTEX : oldest % WEIGHTING_MAX_VERTICES;
}

WITH_AVX2 static Vertex cheapest_avx2(const Weighting *search) {
    return cheapest(search);
}

/* Of a conflict's ends, the one that may leave, else the costlier, else the older. */
static Vertex worse_end(const Weighting *search, const Conflict *conflict) {
    const Vertex u = conflict->ends[0], v = conflict->ends[1];
    const int32_t u_key = search->keys[u], v_key = search->keys[v];
    if ((u_key ^ v_key) & KEY_MAY_LEAVE) return u_key & KEY_MAY_LEAVE ? u : v;
    if (u_key != v_key) return u_key > v_key ? u : v;
    return recency(search, u) < recency(search, v) ? u : v;
}

static void forget(Weighting *search) {
    const Graph *graph = search->dense->graph;
    uint64_t total = 0;
    for (Vertex v = 0; v < graph->vertices; v++) {
        search->keys[v] &= KEY_HELD | KEY_MAY_LEAVE;
        for (ArcCount arc = graph->offsets[v]; arc < graph->offsets[v + 1]; arc++) {
            const int32_t kept = MAX(1, search->arc_weights[arc] / KEY_UNIT * KEPT_TENTHS / 10);
            total += (uint64_t)kept;
            search->arc_weights[arc] = kept * KEY_UNIT;
            if (!bits_has(search->outside, graph->neighbours[arc])) search->keys[v] += kept * KEY_UNIT;
        }
    }
    search->total_weight = total / 2;
    search->work += graph_arcs(graph);
}

static void weigh_conflicts(Weighting *search) {
    for (Vertex i = 0; i < search->conflict_count; i++)
        for (int end = 0; end < 2; end++) {
            search->arc_weights[search->conflicts[i].arcs[end]] += KEY_UNIT;
            search->keys[search->conflicts[i].ends[end]] += KEY_UNIT;
        }
    search->total_weight += search->conflict_count;
    if (search->total_weight >= search->forget_at) forget(search);
}

static void exchange(Weighting *search, Searcher *searcher) {
    const DenseGraph *dense = search->dense;
    Vertex in = NO_VERTEX;
    if (search->conflict_count < dense->graph->vertices)
        in = dense->has_avx2 ? cheapest_avx2(search) : cheapest(search);
    release_last_out(search);
    if (in != NO_VERTEX) put_in(search, in);
    const bool has_spare = in == NO_VERTEX || search->size > searcher->best + 1;
    if (search->conflict_count > 0 && has_spare) {
        const Vertex chosen = random_below(&searcher->random, search->conflict_count);
        take_out(search, worse_end(search, &search->conflicts[chosen]));
        weigh_conflicts(search);
    }
    if (search->conflict_count == 0) searcher_record(searcher, search->outside, search->size);
}

static void run(void *state, Searcher *searcher) {
    Weighting *search = state;
    do {
        search->now += WEIGHTING_MAX_VERTICES;
        search->work = 16 + 3 * search->dense->words;
        exchange(search, searcher);
    } while (effort_spend(&searcher->effort, search->work));
}

const DenseMethod WEIGHTING_METHOD = {state_bytes, open_state, run};
