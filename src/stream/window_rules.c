/* Twins and domination, among the lists of consecutive vertices.
 *
 * Windows are reduced at the same time, and each knows only what it has settled among its own vertices. Their
 * steps still hold together. If another window excludes v as the neighbour of twins, it also excludes every
 * vertex that v dominates. Two adjacent classes of twins could both be taken only in a tie, and there the
 * earlier window wins. */
#include "stream/rules.h"

#include "stream/decisions.h"

#include <string.h>

enum {
    WINDOW_ARCS = 1 << 19,
    TWIN_SLOTS = 1 << 14,
    STEPS_PER_ARC = 4, /* of comparing lists, which keeps a window's cost linear */
    PAYING_PART = 8    /* another round follows one that removed one part in so many of the window */
};

typedef uint16_t Place; /* of a vertex in its window */

typedef struct {
    uint32_t start;
    uint16_t size;
    Place first_twin;
    uint64_t signature; /* a hashed bit for the vertex and for each neighbour */
} HeldList;

/* The live lists of consecutive vertices. Those that are settled, or too long, are left empty. */
typedef struct {
    Vertex first, span, open_count;
    uint32_t arc_count;
    int64_t steps_left;
    Place open[RULE_WINDOW_SPAN];          /* the vertices with lists, less those settled before this round */
    bool is_settled[RULE_WINDOW_SPAN + 1]; /* the last stands for every vertex outside */
    HeldList lists[RULE_WINDOW_SPAN];
    Weight class_weights[RULE_WINDOW_SPAN]; /* at each first twin; TAKEN once the class is */
    Place twin_slots[TWIN_SLOTS];           /* the latest first twin with each hash */
    Vertex arcs[WINDOW_ARCS];
} ListWindow;

static const Weight TAKEN = -1;

typedef struct {
    StoredTask *task;
    const CoarseWeights *weights;
    Vertex most_degree;
    Decisions decisions;
    ListWindow *windows;
} WindowRules;

size_t streaming_rule_bytes(Vertex vertices, unsigned threads) {
    return decisions_bytes(vertices) + threads * sizeof(ListWindow) + 8 * KIB;
}

static uint64_t signature_of(Vertex v) {
    return (uint64_t)1 << (v * 0x9E3779B9U >> 26);
}

static Piece list_at(const ListWindow *window, Vertex place) {
    return (Piece){window->arcs + window->lists[place].start, window->lists[place].size};
}

static bool is_settled(const ListWindow *window, Vertex v) {
    return window->is_settled[MIN(v - window->first, RULE_WINDOW_SPAN)];
}

static void exclude(const WindowRules *rules, ListWindow *window, Vertex v) {
    if (v - window->first < window->span) window->is_settled[v - window->first] = true;
    decide_to_exclude(&rules->decisions, v);
}

/* Most lists have lost nothing, and are only read. */
static void trim_and_sign(ListWindow *window, Place place) {
    HeldList *list = &window->lists[place];
    Vertex *at = window->arcs + list->start, size = 0;
    uint64_t signature = signature_of(window->first + place);
    for (Vertex i = 0; i < list->size; i++) {
        const bool stays = !is_settled(window, at[i]);
        signature |= signature_of(at[i]) * stays;
        size += stays;
    }
    if (size < list->size)
        for (Vertex from = 0, to = 0; to < size; from++)
            if (!is_settled(window, at[from])) at[to++] = at[from];
    list->size = (uint16_t)size;
    list->signature = signature;
}

/* Returns what is left of the window, in vertices and arcs. */
static size_t trim_lists(ListWindow *window) {
    Vertex count = 0;
    size_t arcs = 0;
    for (Vertex i = 0; i < window->open_count; i++) {
        const Place place = window->open[i];
        if (window->is_settled[place]) continue;
        trim_and_sign(window, place);
        arcs += window->lists[place].size;
        window->open[count++] = place;
    }
    window->open_count = count;
    return count + arcs;
}

/* A slot may be left over from an earlier round or window, and a class that loses its slot is split. */
static Place find_first_twin(ListWindow *window, Place place) {
    const Piece list = list_at(window, place);
    if (!list.size) return place;
    const uint64_t ends = (uint64_t)list.at[0] << 32 | list.at[list.size - 1],
                   middle = (uint64_t)list.at[list.size / 2] << 16 | list.size;
    Place *slot = &window->twin_slots[mix64(ends + middle * 0x9E3779B97F4A7C15) % TWIN_SLOTS];
    const Piece other = list_at(window, *slot);
    const bool is_twin = *slot < place && other.size == list.size && !window->is_settled[*slot] &&
                         memcmp(other.at, list.at, list.size * sizeof(Vertex)) == 0;
    *slot = is_twin ? window->lists[*slot].first_twin : place;
    return *slot;
}

static void group_twins(const WindowRules *rules, ListWindow *window) {
    for (Vertex i = 0; i < window->open_count; i++) {
        const Place place = window->open[i], first = find_first_twin(window, place);
        window->lists[place].first_twin = first;
        window->class_weights[place] = 0;
        window->class_weights[first] += weight_at_least(rules->weights, window->first + place);
    }
}

static bool class_outweighs_list(const WindowRules *rules, const ListWindow *window, Place first_twin) {
    const Piece list = list_at(window, first_twin);
    Weight spare = window->class_weights[first_twin];
    Vertex lowest = NO_VERTEX;
    for (Vertex i = 0; i < list.size && spare >= 0; i++) {
        if (is_settled(window, list.at[i])) continue;
        spare -= weight_at_most(rules->weights, list.at[i]);
        lowest = MIN(lowest, list.at[i]);
    }
    /* Only a class before the window could tie with this one and be taken. */
    return list.size <= rules->most_degree && (spare > 0 || (spare == 0 && lowest >= window->first));
}

static void take_heavy_twins(const WindowRules *rules, ListWindow *window) {
    for (Vertex i = 0; i < window->open_count; i++) {
        const Place place = window->open[i], first = window->lists[place].first_twin;
        if (window->is_settled[place]) continue;
        if (place == first && class_outweighs_list(rules, window, first)) {
            const Piece list = list_at(window, first);
            for (Vertex k = 0; k < list.size; k++) exclude(rules, window, list.at[k]);
            window->class_weights[first] = TAKEN;
        }
        if (window->class_weights[first] != TAKEN) continue;
        window->is_settled[place] = true;
        bits_add(rules->decisions.taken, window->first + place);
    }
}

/* The rest of an ascending list from its first entry that is at least `sought`. */
static Piece skip_to(Piece list, Vertex sought) {
    Vertex step = 1;
    for (; step <= list.size && list.at[step - 1] < sought; step *= 2)
        list = (Piece){list.at + step, list.size - step};
    for (; step; step /= 2)
        if (step <= list.size && list.at[step - 1] < sought) list = (Piece){list.at + step, list.size - step};
    return list;
}

static bool covers_neighbours(ListWindow *window, Vertex u, Piece own) {
    Piece other = list_at(window, u - window->first);
    Vertex i = 0;
    for (; i < own.size; i++) {
        const Vertex x = own.at[i];
        if (other.size && other.at[0] < x) other = skip_to(other, x);
        if (other.size && other.at[0] == x)
            other = (Piece){other.at + 1, other.size - 1};
        else if (x != u && !is_settled(window, x))
            break;
    }
    window->steps_left -= i;
    return i == own.size;
}

static void drop_dominators_of(const WindowRules *rules, ListWindow *window, Place place) {
    const Vertex v = window->first + place;
    const Piece own = list_at(window, place), near = skip_to(own, window->first);
    const uint64_t signature = window->lists[place].signature;
    Bits *set = rules->task->set;
    for (Vertex i = 0; i < near.size && near.at[i] - window->first < window->span; i++) {
        const Vertex u = near.at[i];
        const HeldList *other = &window->lists[u - window->first];
        if (signature & ~other->signature || other->size < own.size || is_settled(window, u) ||
            weight_at_least(rules->weights, v) < weight_at_most(rules->weights, u))
            continue;
        if (window->steps_left <= 0) return;
        if (!covers_neighbours(window, u, own)) continue;
        exclude(rules, window, u);
        if (bits_has(set, u)) bits_add(set, v);
    }
}

/* A twin has the dominators of the first in its class. */
static void drop_dominators(const WindowRules *rules, ListWindow *window) {
    for (Vertex i = 0; i < window->open_count; i++) {
        const Place place = window->open[i];
        const HeldList *list = &window->lists[place];
        if (list->size <= rules->most_degree && !window->is_settled[place] &&
            (list->first_twin == place || rules->weights->grades))
            drop_dominators_of(rules, window, place);
    }
}

static void reduce_window(const WindowRules *rules, ListWindow *window) {
    window->steps_left = (int64_t)window->arc_count * STEPS_PER_ARC;
    for (size_t size = SIZE_MAX; window->open_count;) {
        group_twins(rules, window);
        take_heavy_twins(rules, window);
        const size_t left = trim_lists(window);
        if (left >= size - size / PAYING_PART) break;
        size = left;
        drop_dominators(rules, window);
    }
    memset(window->is_settled, 0, window->span * sizeof(bool));
    window->span = window->open_count = window->arc_count = 0;
}

static void add_list(const WindowRules *rules, ListWindow *window, Vertex v, Piece list) {

    if (!window->span) window->first = v;
    while (window->span < v - window->first) window->lists[window->span++] = (HeldList){0};
    const Vertex size = piece_copy_in(list, rules->task->alive, window->arcs + window->arc_count);
    if (size)
        window->open[window->open_count++] = (Place)window->span;
    else
        bits_add(rules->decisions.taken, v);
    window->lists[window->span++] = (HeldList){.start = window->arc_count, .size = (uint16_t)size};
    window->arc_count += size;
}

static Status reduce_part(void *state, const PassPart *part) {
    const WindowRules *rules = state;
    ListWindow *window = &rules->windows[part->worker];
    /* Which twins are found must not depend on the parts that this thread had before. */
    memset(window->twin_slots, 0, sizeof window->twin_slots);
    for (Vertex v; scanner_next(part->scanner, &v);) {
        const Vertex degree = scanner_degree(part->scanner);
        if (degree > PIECE_CAPACITY) continue;
        if (v - window->first >= RULE_WINDOW_SPAN || window->arc_count + degree > WINDOW_ARCS)
            reduce_window(rules, window);
        add_list(rules, window, v, whole_list(part->scanner));
    }
    reduce_window(rules, window);
    return STATUS_OK;
}

Status reduce_windows(StoredTask *task, RuleScope scope) {
    Arena arena = arena_open(task->context);
    WindowRules rules = {task, scope.weights, scope.most_degree,
                         .windows = ARENA_ARRAY(&arena, ListWindow, task->pool->workers)};
    TRY(arena.status);
    effort_spend(task->effort, 2 * stored_pass_work(task)); /* the rules take twice as long as reading */
    return arena_finish(&arena, deciding_pass(task, &rules.decisions, reduce_part, &rules));
}
