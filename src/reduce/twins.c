/* Twins have the same neighbours, so a maximal set holds all of them or none. */
#include "reduce/rules.h"

typedef struct {
    uint32_t hash;
    Vertex next; /* in its bucket, where the vertices descend */
} TwinLink;

static uint32_t hash_neighbours(Reducer *reducer, Vertex v) {
    const Vertex *entries = entries_of(reducer, v), size = reducer->lists[v].size;
    uint64_t hash = 0;
    for (Vertex i = 0; i < size; i++) {
        const uint64_t scaled = (entries[i] + UINT64_C(1)) * 0x9E3779B97F4A7C15;
        hash += (scaled ^ scaled >> 29) * is_live(reducer, entries[i]);
    }
    reducer->work += 8 + size / 2;
    return (uint32_t)mix64(hash);
}

static bool has_neighbours(Reducer *reducer, Vertex v, const Vertex *neighbours, Vertex degree) {
    if (reducer->degrees[v] != degree) return false;
    reducer->work += reducer->lists[v].size / 2;
    FOR_LIVE (u, reducer, v)
        if (u != *neighbours++) return false;
    return true;
}

static void merge_twins(Reducer *reducer, const Vertex *twins, Vertex count) {
    if (!reducer_can_log(reducer, count)) return;
    for (Vertex i = 1; i < count; i++) {
        reducer_log(reducer, STEP_TWIN, twins[i], twins[0]);
        reducer->weights[twins[0]] += reducer->weights[twins[i]];
        reducer_remove(reducer, twins[i]);
    }
    reducer_touch(reducer, twins[0]);
}

/* Unlinks v's twins from the rest of its bucket, and reduces them together. `space` holds twice `most`
 * vertices. */
static void reduce_class(Reducer *reducer, TwinLink *links, Vertex v, Vertex *space, Vertex most) {
    Vertex *neighbours = space, *twins = space + most, count = 0;
    const Vertex degree = reducer->degrees[v];
    if (!degree || degree >= most) return;
    twins[count++] = v;
    for (Vertex *at = &links[v].next; *at != NO_VERTEX && count < most; reducer->work++) {
        const Vertex u = *at;
        if (links[u].hash != links[v].hash) {
            at = &links[u].next;
            continue;
        }
        /* One that has changed since it was hashed is unlinked too, or a large class would take quadratic
         * time. */
        *at = links[u].next;
        links[u].next = NO_VERTEX;
        if (count == 1) reducer_gather(reducer, v, neighbours);
        if (has_neighbours(reducer, u, neighbours, degree)) twins[count++] = u;
    }
    if (count > 1 && !reduce_heavy(reducer, twins, count, neighbours) && reducer->weights)
        merge_twins(reducer, twins, count);
}

Status reduce_twins(Reducer *reducer) {
    const Vertex vertices = reducer->vertices, buckets = reducer->live;
    /* The hubs of a sparse graph are seldom twins, and hold many of its arcs. */
    const Vertex most = reducer_is_dense(reducer) ? vertices : MIN(vertices, MAX_GATHERED);
    const size_t bytes = vertices * sizeof(TwinLink) + (buckets + (size_t)2 * most) * sizeof(Vertex);
    if (!reducer_can_allocate(reducer, bytes)) return STATUS_OK;
    Arena arena = arena_open(reducer->arena.context);
    TwinLink *links = arena_allocate(&arena, bytes, 1);
    if (!links) return arena.status;
    Vertex *first = (Vertex *)(links + vertices);
    for (Vertex i = 0; i < buckets; i++) first[i] = NO_VERTEX;
    for (Vertex v = 0; v < vertices && reducer_proceed(reducer); v++) {
        links[v].next = NO_VERTEX;
        if (reducer->degrees[v] >= most) continue;
        const uint32_t hash = hash_neighbours(reducer, v);
        Vertex *bucket = &first[(uint64_t)hash * buckets >> 32];
        links[v] = (TwinLink){hash, *bucket};
        *bucket = v;
    }
    for (Vertex v = vertices; v-- && reducer_proceed(reducer);)
        reduce_class(reducer, links, v, first + buckets, most);
    return arena_finish(&arena, STATUS_OK);
}
