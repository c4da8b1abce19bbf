#include "stream/rules.h"

#include "stream/filtered_pass.h"

enum { WINDOW_ARCS = 1 << 19, STEPS_PER_ARC = 8 };

/* The live lists of consecutive vertices. Those that are settled, or too long, are left empty. */
typedef struct {
    Vertex first, count;
    uint32_t starts[DOMINATION_SPAN + 1];
    uint64_t signatures[DOMINATION_SPAN]; /* a hashed bit for a vertex and for each neighbour near it */
    Vertex arcs[WINDOW_ARCS];
    int64_t steps_left; /* keeps a window's cost linear */
} ListWindow;

/* `alive` stays as it was during the pass, and each window changes only its own vertices. A drop stays
 * valid whatever other windows drop, since only this one could drop its witness. */
typedef struct {
    StoredTask *task;
    const CoarseWeights *weights;
    Vertex most_degree;
    Bits *dropped;
    ListWindow *windows;
} Domination;

static uint64_t signature_of(Vertex v) {
    return (uint64_t)1 << (v * 0x9E3779B9U >> 26);
}

static Piece window_list(const ListWindow *window, Vertex v) {
    const uint32_t *start = window->starts + (v - window->first);
    return (Piece){window->arcs + start[0], start[1] - start[0]};
}

static bool is_in_window(const ListWindow *window, Vertex v) {
    return v - window->first < window->count;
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

static bool covers_neighbours(const Domination *domination, ListWindow *window, Vertex u, Piece own) {
    Piece other = window_list(window, u);
    Vertex i = 0;
    for (; i < own.size; i++) {
        const Vertex x = own.at[i];
        if (other.size && other.at[0] < x) other = skip_to(other, x);
        if (other.size && other.at[0] == x)
            other = (Piece){other.at + 1, other.size - 1};
        else if (x != u && !(is_in_window(window, x) && bits_has(domination->dropped, x)))
            break;
    }
    window->steps_left -= i;
    return i == own.size;
}

static void drop_around(const Domination *domination, ListWindow *window, Vertex v) {
    const Piece own = window_list(window, v);
    if (own.size > domination->most_degree || !own.size || bits_has(domination->dropped, v)) return;
    const uint64_t signature = window->signatures[v - window->first];
    Bits *set = domination->task->set;
    const Piece near = skip_to(own, window->first);
    for (Vertex i = 0; i < near.size && is_in_window(window, near.at[i]) && window->steps_left > 0; i++) {
        const Vertex u = near.at[i];
        if (signature & ~window->signatures[u - window->first] || window_list(window, u).size < own.size)
            continue;
        if (bits_has(domination->dropped, u) ||
            weight_at_least(domination->weights, v) < weight_at_most(domination->weights, u))
            continue;
        if (!covers_neighbours(domination, window, u, own)) continue;
        bits_add(domination->dropped, u);
        if (bits_has(set, u)) bits_add(set, v);
        bits_remove(set, u);
    }
}

static void reduce_window(const Domination *domination, ListWindow *window) {
    window->steps_left = (int64_t)window->starts[window->count] * STEPS_PER_ARC;
    for (Vertex i = 0; i < window->count; i++) drop_around(domination, window, window->first + i);
    window->count = 0;
}

static void add_list(ListWindow *window, const Bits *alive, Vertex v, Piece list) {
    if (!window->count) window->first = v;
    uint32_t size = window->starts[window->count];
    for (; window->count < v - window->first; window->starts[++window->count] = size)
        window->signatures[window->count] = 0;
    Vertex *const start = window->arcs + size;
    for (Vertex i = 0; i < list.size; i++) {
        window->arcs[size] = list.at[i];
        size += bits_has(alive, list.at[i]);
    }
    uint64_t signature = signature_of(v);
    const Piece near = skip_to((Piece){start, (Vertex)(window->arcs + size - start)}, window->first);
    for (Vertex i = 0; i < near.size && near.at[i] - window->first < DOMINATION_SPAN; i++)
        signature |= signature_of(near.at[i]);
    window->signatures[window->count] = signature;
    window->starts[++window->count] = size;
}

static Status dominate_part(void *state, const PassPart *part) {
    const Domination *domination = state;
    ListWindow *window = &domination->windows[part->worker];
    for (Vertex v; scanner_next(part->scanner, &v);) {
        const Vertex degree = scanner_degree(part->scanner);
        if (degree > PIECE_CAPACITY) continue;
        if (v - window->first >= DOMINATION_SPAN || window->starts[window->count] + degree > WINDOW_ARCS)
            reduce_window(domination, window);
        add_list(window, domination->task->alive, v, whole_list(part->scanner));
    }
    reduce_window(domination, window);
    return STATUS_OK;
}

Status drop_dominators(StoredTask *task, const CoarseWeights *weights, Vertex most_degree) {
    Arena arena = arena_open(task->context);
    Domination domination = {.task = task, .weights = weights, .most_degree = most_degree};
    domination.dropped = bits_allocate(&arena, stored_vertices(task));
    domination.windows = ARENA_ARRAY(&arena, ListWindow, task->pool->workers);
    if (arena.status != STATUS_OK) return arena_finish(&arena, arena.status);
    effort_spend(task->effort,
                 2 * stored_pass_work(task)); /* comparing lists takes twice as long as reading them */
    const Status status = stored_pass_until_stopped(task, task->alive, dominate_part, &domination);
    for (size_t word = 0; word < bits_words(stored_vertices(task)); word++)
        task->alive[word] &= ~domination.dropped[word];
    return arena_finish(&arena, status);
}
