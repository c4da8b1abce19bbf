/* The latest lists of a dump, which later ones may refer to. Its memory is fixed: a list that does not fit
 * beside the others goes to the spill. */
#pragma once

#include "webgraph/format.h"
#include "webgraph/spill.h"

enum {
    WINDOW_SUCCESSORS = 320 * 1024,
    /* The space of lists that have left is reclaimed when it passes this, plus a quarter of what must move.
     */
    WINDOW_SLACK = 16 * 1024
};

/* In memory, or, if `at` is NULL, in the spill from `position` on. */
typedef struct {
    Vertex *at;
    uint64_t position;
    size_t size;
} Successors;

typedef struct {
    uint64_t held_before, spilled_before; /* the window's totals */
    uint64_t spill_position;
    Vertex size;
    bool is_spilled;
} WindowEntry;

typedef struct {
    Vertex reach, mask; /* v's entry is at v & mask */
    Vertex first;       /* no earlier list is known */
    uint64_t held;      /* the total of successors placed in memory */
    uint64_t reclaimed; /* how many of those came before successors[0] */
    Spill spill;
    WindowEntry entries[MAX_WINDOW + 1];
    Vertex successors[];
} Window;

/* For a dump of this many arcs. */
static inline size_t window_bytes(ArcCount arcs) {
    const size_t most = MIN(2 * arcs, WINDOW_SUCCESSORS + WINDOW_SUCCESSORS / 4 + WINDOW_SLACK);
    return sizeof(Window) + (most + 2 * VERTEX_STEP) * sizeof(Vertex);
}

/* The window must be zeroed. `reach` is how many lists back a reference may point. */
static inline void window_start(Window *window, Context *context, Vertex reach) {
    window->reach = reach;
    while (window->mask < reach) window->mask = 2 * window->mask + 1;
    window->spill.context = context;
}

/* Empties the window. Vertex v comes next. */
static inline void window_restart(Window *window, Vertex v) {
    window->first = v;
    window->held = window->reclaimed = 0;
}

/* How many lists back that of v may refer. */
static inline Vertex window_reach(const Window *window, Vertex v) {
    return MIN(v - window->first, window->reach);
}

/* Takes the place of window_place, where only sizes are wanted. */
static inline void window_note_size(Window *window, Vertex v, Vertex size) {
    window->entries[v & window->mask].size = size;
}

static inline Successors window_list(Window *window, Vertex v) {
    const WindowEntry *entry = &window->entries[v & window->mask];
    if (entry->is_spilled) return (Successors){.position = entry->spill_position, .size = entry->size};
    return (Successors){.at = window->successors + (entry->held_before - window->reclaimed),
                        .size = entry->size};
}

/* Finds a place for the next vertex's list, which may move the others. In memory, the list is followed by
 * room for a copy and two VERTEX_STEPs. Every vertex needs this call. */
static inline Successors window_place(Window *window, Vertex v, Vertex size) {
    WindowEntry *entry = &window->entries[v & window->mask];
    *entry = (WindowEntry){.held_before = window->held, .spilled_before = window->spill.stored, .size = size};
    const WindowEntry *oldest = &window->entries[(v - window_reach(window, v)) & window->mask];
    const size_t live = window->held - oldest->held_before, dead = oldest->held_before - window->reclaimed;
    if (dead > WINDOW_SLACK + live / 4) {
        memmove(window->successors, window->successors + dead, live * sizeof(Vertex));
        window->reclaimed += dead;
    }
    entry->is_spilled = live + 2 * (size_t)size > WINDOW_SUCCESSORS;
    if (entry->is_spilled)
        spill_discard(&window->spill, oldest->spilled_before);
    else
        window->held += size;
    return window_list(window, v);
}

/* Notes where in the spill v's list has ended up. */
static inline void window_settle(Window *window, Vertex v, uint64_t spill_position) {
    window->entries[v & window->mask].spill_position = spill_position;
}
