/* A graph under reduction, and the few changes that every rule is made of. */
#pragma once

#include "reduce/tuning.h"
#include "reduce/undo.h"

#define REMOVED UINT32_MAX /* as a degree */

/* Ascending, and holding removed vertices until it is trimmed. Edges between live vertices never go. */
typedef struct {
    ArcCount start;
    Vertex size, capacity;
} List;

typedef struct {
    Arena arena;
    Kernel *kernel; /* receives the log, the offset, and in the end the graph */
    Effort *effort;
    Rules rules;

    Vertex vertices, live;
    ArcCount live_arcs;
    Vertex *degrees;
    Weight *weights; /* NULL if every weight is 1 */
    List *lists;

    /* The input's array, and read only, until the first repack. From then on a pool: lists in the order of
     * their vertices up to `packed_end`, and those that outgrew their places from `spill_start` on. */
    Vertex *entries;
    bool is_writable;
    ArcCount packed_end, spill_start, pool_size;
    Vertex refusals;  /* of rules that found no room for their edges since the last repack */
    Work long_shifts; /* what may still be spent on adding edges to long lists */

    Vertex urgent_degree; /* up to this, a vertex is looked at as soon as it changes */
    Vertex *urgent;       /* a stack */
    Vertex urgent_count;
    Bits *is_urgent;
    Bits *changed; /* since the local rules last saw them */
    Bits *suspect; /* changed since they were last found confined */
    Bits *waiting; /* refused, and to be seen again after the next repack */

    Vertex *marks;
    Vertex stamp;
    Vertex *gathered, *spare; /* for a rule's own use, MAX_GATHERED each or one for each vertex */

    void (*on_inherit)(void *listener, Vertex heir); /* optional */
    void *listener;

    size_t log_capacity;
    Work work, charged; /* all so far, and the part that the effort knows of */
} Reducer;

size_t reducer_bytes(Vertex vertices, ArcCount arcs, bool weighted);

/* Close the reducer and release the kernel whether this fails or not. */
Status reducer_open(Context *context, const Graph *graph, Rules rules, Effort *effort, Kernel *kernel,
                    Reducer *reducer);
void reducer_close(Reducer *reducer);

/* Passes the work on to the effort. True to go on. */
static inline bool reducer_proceed(Reducer *reducer) {
    const Work fresh = reducer->work - reducer->charged;
    reducer->charged = reducer->work;
    return effort_spend(reducer->effort, fresh);
}

/* About the work of one pass over what is left. */
static inline Work reducer_size(const Reducer *reducer) {
    return reducer->live_arcs + (Work)4 * reducer->live;
}

/* Whether rules that pass over all lists are cheap beside the work that any search would do on each vertex.
 */
static inline bool reducer_is_dense(const Reducer *reducer) {
    return reducer->live_arcs >= (ArcCount)DENSE_DEGREE * reducer->live;
}

static inline bool is_live(const Reducer *reducer, Vertex v) {
    return reducer->degrees[v] != REMOVED;
}

static inline Weight weight_of(const Reducer *reducer, Vertex v) {
    return reducer->weights ? reducer->weights[v] : 1;
}

static inline Vertex *entries_of(const Reducer *reducer, Vertex v) {
    return reducer->entries + reducer->lists[v].start;
}

static inline bool next_live(const Reducer *reducer, Vertex **at, const Vertex *end, Vertex *found) {
    while (*at < end)
        if (is_live(reducer, *found = *(*at)++)) return true;
    return false;
}

/* Declares `u` and runs the next statement with it set to each live neighbour of v. */
#define FOR_LIVE(u, reducer, v)                                                                              \
    for (Vertex u, *u##_at = entries_of(reducer, v), *const u##_end = u##_at + (reducer)->lists[v].size;     \
         next_live(reducer, &u##_at, u##_end, &(u));)

/* The first position in an ascending array that holds `sought` or more. */
static inline Vertex position_in(const Vertex *sorted, Vertex size, Vertex sought) {
    const Vertex *at = sorted;
    for (; size > 1; size -= size / 2) at += at[size / 2] < sought ? size / 2 : 0;
    return (Vertex)(at - sorted) + (size && *at < sought);
}

static inline bool are_adjacent(Reducer *reducer, Vertex u, Vertex v) {
    const bool from_u = reducer->lists[u].size < reducer->lists[v].size;
    const Vertex owner = from_u ? u : v, sought = from_u ? v : u, size = reducer->lists[owner].size;
    const Vertex *entries = entries_of(reducer, owner), last = size - 1;
    reducer->work += size < 16 ? 3 : 6;
    /* These places cover any list of one to four, with no loop to mispredict. */
    if (last < 4)
        return (entries[0] == sought) | (entries[last / 2] == sought) | (entries[size / 2] == sought) |
               (entries[last] == sought);
    const Vertex at = position_in(entries, size, sought);
    return at < size && entries[at] == sought;
}

/* Has the rules look at a live vertex again. */
static inline void reducer_touch(Reducer *reducer, Vertex v) {
    bits_add(reducer->changed, v);
    if (reducer->degrees[v] > reducer->urgent_degree || bits_has(reducer->is_urgent, v)) return;
    bits_add(reducer->is_urgent, v);
    reducer->urgent[reducer->urgent_count++] = v;
}

void reducer_touch_all(Reducer *reducer);

/* A value that no mark has, nor has the value after it. */
Vertex reducer_stamp(Reducer *reducer);

/* Copies v's live neighbours in ascending order, and returns their number. */
Vertex reducer_gather(Reducer *reducer, Vertex v, Vertex *neighbours);

/* Moves to the front, in their order, the vertices that are v or adjacent to it, and returns their number. */
Vertex reducer_keep_near(Reducer *reducer, Vertex v, Vertex *vertices, Vertex count);

void reducer_remove(Reducer *reducer, Vertex v);

/* Puts v in the set, as far as later steps allow, and removes it but not its neighbours. */
void reducer_accept(Reducer *reducer, Vertex v);

/* Puts v in the set and removes it with its neighbours. */
void reducer_take(Reducer *reducer, Vertex v);

/* Removes v if that leaves it no weight. Without weights, `change` is never above 0. */
void reducer_reweigh(Reducer *reducer, Vertex v, Weight change);

/* Whether the budget has `bytes` to spare for a rule that can be done without. */
bool reducer_can_allocate(const Reducer *reducer, size_t bytes);

/* Makes room for `steps` calls of reducer_log. A rule that finds none is skipped. */
bool reducer_can_log(Reducer *reducer, size_t steps);
void reducer_log(Reducer *reducer, StepKind kind, Vertex vertex, Vertex other);
