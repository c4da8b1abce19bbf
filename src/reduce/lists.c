#include "reduce/lists.h"

#include <assert.h>
#include <string.h>

void list_trim(Reducer *reducer, Vertex v) {
    Vertex *entries = entries_of(reducer, v), kept = 0;
    const Vertex size = reducer->lists[v].size;
    for (Vertex i = 0; i < size; i++) {
        const Vertex u = entries[i];
        entries[kept] = u;
        kept += is_live(reducer, u);
    }
    reducer->lists[v].size = kept;
    reducer->work += size / 2;
}

static void pay_for_shift(Reducer *reducer, Vertex entries) {
    reducer->work += 4 + entries / 2;
    if (entries > LONG_LIST) reducer->long_shifts -= MIN(reducer->long_shifts, entries);
}

static bool refuse(Reducer *reducer) {
    reducer->refusals += reducer->refusals < reducer->vertices;
    return false;
}

/* Repacking in place needs all the arcs to fit below the spilled lists. */
static ArcCount free_entries(const Reducer *reducer) {
    return reducer->spill_start - MAX(reducer->packed_end, reducer->live_arcs);
}

bool list_can_hold(Reducer *reducer, Vertex v, ArcCount degree) {
    List *list = &reducer->lists[v];
    if (!reducer->is_writable) return refuse(reducer);
    if (list->size > LONG_LIST && !reducer->long_shifts) return false;
    if (degree <= list->capacity) return true;
    const Vertex capacity = (Vertex)MIN(degree + degree / 2 + 1, reducer->vertices);
    if (capacity > free_entries(reducer)) return refuse(reducer);
    list_trim(reducer, v);
    reducer->spill_start -= capacity;
    memcpy(reducer->entries + reducer->spill_start, entries_of(reducer, v), list->size * sizeof(Vertex));
    list->start = reducer->spill_start;
    list->capacity = capacity;
    return true;
}

bool lists_can_inherit(Reducer *reducer, const Vertex *heirs, Vertex count, Vertex donor, bool donor_goes) {
    if (!reducer->is_writable) return refuse(reducer);
    if (reducer->lists[donor].size > LONG_LIST && !reducer->long_shifts) return false;
    const ArcCount passed = reducer->degrees[donor] - 1;
    const Vertex gained = count - (count && donor_goes);
    for (Vertex i = 0; i < count; i++)
        if (!list_can_hold(reducer, heirs[i], reducer->degrees[heirs[i]] - 1 + passed)) return false;
    pay_for_shift(reducer, reducer->lists[donor].size);
    FOR_LIVE (u, reducer, donor)
        if (!list_can_hold(reducer, u, (ArcCount)reducer->degrees[u] + gained)) return false;
    return reducer->live_arcs + 2 * passed * gained <= reducer->spill_start || refuse(reducer);
}

/* Puts u in v's list by shifting entries into the nearest hole. False if it is there already. */
static bool insert(Reducer *reducer, Vertex v, Vertex u) {
    List *list = &reducer->lists[v];
    Vertex *entries = entries_of(reducer, v);
    const Vertex at = position_in(entries, list->size, u);
    if (at < list->size && entries[at] == u) return false;
    Vertex shifted = 0;
    for (;; shifted++) {
        const ArcCount above = (ArcCount)at + shifted;
        if (above < list->size ? !is_live(reducer, entries[above]) : above < list->capacity) {
            list->size += above == list->size;
            memmove(entries + at + 1, entries + at, shifted * sizeof *entries);
            entries[at] = u;
            break;
        }
        if (shifted < at && !is_live(reducer, entries[at - 1 - shifted])) {
            memmove(entries + at - 1 - shifted, entries + at - shifted, shifted * sizeof *entries);
            entries[at - 1] = u;
            break;
        }
    }
    pay_for_shift(reducer, shifted);
    return true;
}

/* Merges ascending `others`, of which `added` are new, into v's list from the back. */
static void merge_into(Reducer *reducer, Vertex v, const Vertex *others, Vertex count, Vertex added) {
    list_trim(reducer, v);
    Vertex *entries = entries_of(reducer, v), old = reducer->lists[v].size;
    for (Vertex to = reducer->lists[v].size += added; to > old;) {
        const Vertex other = others[count - 1];
        const bool is_old = old && entries[old - 1] >= other;
        const Vertex next = is_old ? entries[--old] : other;
        count -= next == other;
        entries[--to] = next;
    }
    pay_for_shift(reducer, reducer->lists[v].size);
}

void list_inherit(Reducer *reducer, Vertex heir, Vertex donor) {
    assert(reducer->is_writable && is_live(reducer, heir));
    list_trim(reducer, donor);
    const Vertex *others = entries_of(reducer, donor), count = reducer->lists[donor].size;
    const bool one_by_one = count <= FEW_INSERTIONS;
    Vertex added = 0;
    for (Vertex i = 0; i < count; i++) {
        if (!insert(reducer, others[i], heir)) continue;
        if (one_by_one) insert(reducer, heir, others[i]);
        reducer->degrees[others[i]]++;
        reducer_touch(reducer, others[i]);
        added++;
    }
    if (added && !one_by_one) merge_into(reducer, heir, others, count, added);
    pay_for_shift(reducer, count);
    reducer->degrees[heir] += added;
    assert(reducer->lists[heir].size <= reducer->lists[heir].capacity);
    reducer->live_arcs += (ArcCount)2 * added;
    reducer_touch(reducer, heir);
    if (reducer->on_inherit) reducer->on_inherit(reducer->listener, heir);
}

bool repack_is_due(const Reducer *reducer) {
    const Work stored = reducer->packed_end + (Work)4 * reducer->vertices;
    if (stored > SMALL_GRAPH / 16 && reducer_size(reducer) < stored / 3) return true;
    if (reducer->is_writable)
        return reducer->refusals && reducer->vertices - reducer->live > reducer->vertices / 64;
    const bool is_thorough = stored < SMALL_GRAPH || reducer->rules & RULES_EXHAUSTIVE;
    return reducer->refusals > (is_thorough ? 0 : reducer->live / 128);
}

static Status allocate_pool(Reducer *reducer, Vertex **pool) {
    Kernel *kernel = reducer->kernel;
    reducer->pool_size = pool_entries(reducer->live, reducer->live_arcs);
    *pool = ARENA_ARRAY(&kernel->graph.arena, Vertex, reducer->pool_size);
    TRY(kernel->graph.arena.status);
    kernel->origin = ARENA_ARRAY(&kernel->arena, Vertex, reducer->live);
    return kernel->arena.status;
}

/* Writes v's live neighbours under their new numbers, to the list's own place or any before it. */
static void copy_renumbered(const Reducer *reducer, Vertex v, const Vertex *numbers, Vertex *to) {
    const Vertex *from = entries_of(reducer, v), *end = to + reducer->degrees[v];
    while (to < end) {
        const Vertex number = numbers[*from++];
        *to = number;
        to += number != NO_VERTEX;
    }
}

/* Moves each live vertex's data down to its new number. Spilled lists stay where they are. */
static void renumber(Reducer *reducer, const Vertex *numbers, Vertex *pool) {
    Vertex *origin = reducer->kernel->origin;
    ArcCount packed = 0;
    for (Vertex v = 0; v < reducer->vertices; v++) {
        const Vertex number = numbers[v], degree = reducer->degrees[v];
        if (number == NO_VERTEX) continue;
        const bool is_spilled = reducer->is_writable && reducer->lists[v].start >= reducer->spill_start;
        const ArcCount start = is_spilled ? reducer->lists[v].start : packed;
        copy_renumbered(reducer, v, numbers, pool + start);
        packed += is_spilled ? 0 : degree;
        reducer->work += 2 + reducer->lists[v].size / 3;
        reducer->lists[number] = (List){start, degree, degree};
        reducer->degrees[number] = degree;
        if (reducer->weights) reducer->weights[number] = reducer->weights[v];
        origin[number] = reducer->is_writable ? origin[v] : v;
        bits_put(reducer->changed, number, bits_has(reducer->changed, v) || bits_has(reducer->waiting, v));
        bits_put(reducer->suspect, number, bits_has(reducer->suspect, v));
    }
}

/* Spreads the packed lists out from the back, so that the spilled ones fit between them. */
static void reinsert_spilled(Reducer *reducer) {
    ArcCount start = reducer->live_arcs;
    for (Vertex v = reducer->vertices; v--;) {
        List *list = &reducer->lists[v];
        start -= list->size;
        if (list->start != start)
            memmove(reducer->entries + start, entries_of(reducer, v), list->size * sizeof(Vertex));
        list->start = start;
    }
}

Status repack(Reducer *reducer) {
    Vertex *pool = reducer->entries, *numbers = reducer->urgent;
    if (!reducer->is_writable) TRY(allocate_pool(reducer, &pool));
    for (Vertex v = 0, next = 0; v < reducer->vertices; v++)
        numbers[v] = is_live(reducer, v) ? next++ : NO_VERTEX;
    renumber(reducer, numbers, pool);
    memset(reducer->is_urgent, 0, bits_bytes(reducer->vertices));
    memset(reducer->waiting, 0, bits_bytes(reducer->vertices));
    reducer->work += reducer->vertices;
    reducer->vertices = reducer->live;
    reducer->entries = pool;
    reducer->is_writable = true;
    reinsert_spilled(reducer);
    reducer->packed_end = reducer->live_arcs;
    reducer->spill_start = reducer->pool_size;
    reducer->urgent_count = 0;
    for (Vertex v = reducer->vertices; v--;)
        if (reducer->degrees[v] <= reducer->urgent_degree) reducer_touch(reducer, v);
    reducer->refusals = 0;
    return STATUS_OK;
}
