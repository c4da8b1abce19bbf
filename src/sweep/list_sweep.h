/* A sweep visits chosen lists one after another, in file order, so a visit may change anything. The calling
 * thread makes all visits, which keeps the state in its cache. The others read and decode the lists that come
 * next.
 *
 * Lists are chosen a fixed distance ahead of the visits, so the outcome does not depend on timing. */
#pragma once

#include "stream/task.h"

/* A list of any length, which can be read more than once:
 *
 *     FOR_PIECES (piece, list) use(piece.at, piece.size);
 */
typedef struct {
    Vertex vertex;
    Piece whole;
    Scanner *scanner; /* not NULL if the list is too long to come whole */
} SweptList;

bool swept_list_rewind(const SweptList *list, Piece *piece);

static inline bool swept_list_first(const SweptList *list, Piece *piece) {
    *piece = list->whole;
    return !list->scanner || swept_list_rewind(list, piece);
}

#define FOR_PIECES(piece, list)                                                                              \
    for (Piece piece, *piece##_more = swept_list_first(list, &(piece)) ? &(piece) : NULL; piece##_more;      \
         piece##_more = (list)->scanner && scanner_piece((list)->scanner, &(piece)) ? &(piece) : NULL)

typedef struct {
    /* Returns the vertices to visit among those of one word of a bit set. Choices and visits never overlap.
     */
    Bits (*choose)(void *state, size_t word);

    /* Earlier visits may have changed what made the vertex worth choosing, so it must look again. */
    void (*visit)(void *state, const SweptList *list);
    void *state;
} SweepRule;

typedef struct ListSweeper ListSweeper;

size_t list_sweeper_bytes(Vertex vertices, unsigned threads);

/* The sweeper lives in the arena, and serves the task until that moves to another store. Visits mostly touch
 * `codes`, which has half a byte for each vertex, so the sweeper prefetches from it. */
Status list_sweeper_open(StoredTask *task, const void *codes, Arena *arena, ListSweeper **sweeper);

/* Counts its work. It ends early if the deadline passes or the user asks to stop. */
Status list_sweep(ListSweeper *sweeper, SweepRule rule);

/* Visits the given vertices, which may come in any order. The rule has no `choose`. */
Status list_sweep_given(ListSweeper *sweeper, const Vertex *vertices, size_t count, SweepRule rule);
